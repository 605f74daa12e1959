// Command consumer stands for a service that has not updated its dependencies for a year.
// .ci/check-consumer adds the SDK to a copy of it. Do not update its go.mod to make that check pass.
package main

import (
	_ "github.com/MicahParks/jwkset"
	_ "github.com/bmatcuk/doublestar/v4"
	_ "github.com/getkin/kin-openapi/openapi3"
	_ "github.com/golang-jwt/jwt/v5"
	_ "go.opentelemetry.io/otel/sdk/metric"
	_ "go.opentelemetry.io/otel/sdk/trace"
	_ "go.yaml.in/yaml/v4"
	_ "golang.org/x/image/webp"
	_ "golang.org/x/oauth2"
	_ "golang.org/x/text/language"
	_ "golang.org/x/time/rate"
)

func main() {}
