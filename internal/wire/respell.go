package wire

import (
	"bytes"
	"encoding/json"
	"math/big"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/scai-go/scai"
)

var (
	timeType = reflect.TypeFor[scai.Time]()
	// The lengths are bounded, because exact arithmetic on 1e999999999 would not end.
	numberText = regexp.MustCompile(`^-?(0|[1-9]\d{0,399})(\.\d{1,400})?([eE][+-]?\d{1,3})?$`)
)

// Respell rewrites a JSON scalar as the same value in the spelling that type t reads:
// 42 as "42", "7" or 7.0 as 7, 1 as true, Unix seconds as a time. It reports false if
// t cannot hold exactly that value.
func Respell(raw []byte, t reflect.Type) ([]byte, bool) {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	text := string(bytes.TrimSpace(raw))
	_ = json.Unmarshal(raw, &text) // A string gives its content, and anything else stays as it is written.

	var respelled string
	kind := t.Kind()
	switch {
	case t == timeType:
		respelled = unixTime(text)
	case kind == reflect.Bool:
		respelled = booleans[strings.ToLower(text)]
	case kind == reflect.Int || kind == reflect.Int64:
		if number, ok := parseNumber(text); ok && number.IsInt() {
			respelled = number.Num().String()
		}
	case !numberText.MatchString(text):
		// The other types have only numbers as another spelling.
	case kind == reflect.Float64:
		respelled = text
	case kind == reflect.String && t.PkgPath() != "":
		// A number is never converted to an enum value.
	default:
		respelled = strconv.Quote(text)
	}
	return []byte(respelled), Fits([]byte(respelled), t)
}

var booleans = map[string]string{"true": "true", "1": "true", "false": "false", "0": "false"}

// Fits reports whether encoding/json can read raw as a t.
func Fits(raw []byte, t reflect.Type) bool {
	return json.Unmarshal(raw, reflect.New(t).Interface()) == nil
}

func parseNumber(text string) (*big.Rat, bool) {
	if !numberText.MatchString(text) {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// unixTime returns the JSON of a time that text gives in seconds, or "".
func unixTime(text string) string {
	seconds, ok := parseNumber(text)
	if !ok || seconds.Sign() < 0 {
		return ""
	}
	whole, remainder := new(big.Int).QuoRem(seconds.Num(), seconds.Denom(), new(big.Int))
	// Milliseconds land beyond the year 9999. A small number may be a duration, or a date such as 20260102.
	const year1973, year10000 = 100_000_000, 253402300800
	if !whole.IsInt64() || whole.Int64() < year1973 || whole.Int64() >= year10000 {
		return ""
	}
	nanoseconds := remainder.Mul(remainder, big.NewInt(int64(time.Second)))
	nanoseconds.Quo(nanoseconds, seconds.Denom())
	return strconv.Quote(time.Unix(whole.Int64(), nanoseconds.Int64()).UTC().Format(time.RFC3339Nano))
}
