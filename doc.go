// Package scai holds what the ScaiLabs clients share: errors, options,
// credentials, and the types for secrets, times and pages.
//
// The clients are in the packages scaiflow, scaikey, scaivault, scaigrid and
// scaisend. Package authchain picks a credential for each call, package otelscai
// reports calls to OpenTelemetry, and package mock is a fake of the whole platform
// for tests.
//
// This SDK is independent of the vendor and has never been run against a real
// deployment. Doc comments say which routes and fields are assumed. Where a guess is
// wrong, [WithDriftHandler] tells of it and [WithMiddleware] mends it.
package scai
