package scaikey

import (
	"errors"
	"fmt"
	"strings"

	"github.com/golang-jwt/jwt/v5"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/wire"
)

var (
	errMalformed   = errors.New("the token is malformed; send a JWT from ScaiKey, without \"Bearer \"")
	segmentDecoder = jwt.NewParser(jwt.WithStrictDecoding())
)

// signedToken is a JWT split into parts. The parser of golang-jwt would read the claims
// before the signature is checked, and fail on any that has an unexpected type.
type signedToken struct {
	method    jwt.SigningMethod
	keyID     string
	signed    string
	payload   []byte
	signature []byte
}

func splitToken(encoded string) (*signedToken, error) {
	if len(encoded) > rest.MaxToken {
		return nil, fmt.Errorf("the token is %w: the limit is %d bytes", scai.ErrTooLarge, rest.MaxToken)
	}
	segments := strings.SplitN(encoded, ".", 4)
	if len(segments) != 3 {
		return nil, errMalformed
	}
	var decoded [3][]byte
	for i, segment := range segments {
		var err error
		decoded[i], err = segmentDecoder.DecodeSegment(segment)
		if err != nil {
			return nil, errMalformed
		}
	}
	var header struct {
		Algorithm string `json:"alg"`
		KeyID     keyID  `json:"kid"`
	}
	if wire.UnmarshalFields(decoded[0], &header) != nil {
		return nil, errMalformed
	}
	if header.Algorithm != "RS256" && header.Algorithm != "ES256" {
		return nil, fmt.Errorf("the token is signed with %.20q; only RS256 and ES256 are accepted, "+
			"and no setting changes that", header.Algorithm)
	}
	return &signedToken{
		method:    jwt.GetSigningMethod(header.Algorithm),
		keyID:     string(header.KeyID),
		signed:    encoded[:strings.LastIndexByte(encoded, '.')],
		payload:   decoded[1],
		signature: decoded[2],
	}, nil
}
