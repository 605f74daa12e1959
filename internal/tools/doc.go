// Package tools is a separate module for the code generator and for the checks that need a recent OpenAPI
// library. Its requirements do not reach the programs that import the SDK.
package tools
