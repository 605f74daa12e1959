package openapi

//go:generate -command codegen go tool -modfile=../internal/tools/go.mod oapi-codegen

//go:generate codegen -config config/types.yaml -package scaikey -o ../scaikey/types.gen.go scaikey.yaml
//go:generate codegen -config config/client.yaml -package scaikey -o ../scaikey/client.gen.go scaikey.yaml
//go:generate codegen -config config/fake.yaml -package fakekey -o ../mock/internal/fakekey/routes.gen.go scaikey.yaml

//go:generate codegen -config config/types.yaml -package scaivault -o ../scaivault/types.gen.go scaivault.yaml
//go:generate codegen -config config/client.yaml -package scaivault -o ../scaivault/client.gen.go scaivault.yaml
//go:generate codegen -config config/fake.yaml -package fakevault -o ../mock/internal/fakevault/routes.gen.go scaivault.yaml

//go:generate codegen -config config/types.yaml -package scaigrid -o ../scaigrid/types.gen.go scaigrid.yaml
//go:generate codegen -config config/client.yaml -package scaigrid -o ../scaigrid/client.gen.go scaigrid.yaml
//go:generate codegen -config config/fake.yaml -package fakegrid -o ../mock/internal/fakegrid/routes.gen.go scaigrid.yaml

//go:generate codegen -config config/types.yaml -package scaiflow -o ../scaiflow/types.gen.go scaiflow.yaml
//go:generate codegen -config config/client.yaml -package scaiflow -o ../scaiflow/client.gen.go scaiflow.yaml
//go:generate codegen -config config/fake.yaml -package fakeflow -o ../mock/internal/fakeflow/routes.gen.go scaiflow.yaml

//go:generate codegen -config config/types.yaml -package scaisend -o ../scaisend/types.gen.go scaisend.yaml
//go:generate codegen -config config/client.yaml -package scaisend -o ../scaisend/client.gen.go scaisend.yaml
//go:generate codegen -config config/fake.yaml -package fakesend -o ../mock/internal/fakesend/routes.gen.go scaisend.yaml

//go:generate go run ../internal/dev/apidoc ../docs/api.md
//go:generate go run ../mock/internal/routegen ../mock/internal/fake/unmodelled.gen.go
