package sample

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode/utf8"
)

// bounds is the range of a number.
type bounds struct {
	low, high         float64
	openLow, openHigh bool
}

func boundsOf(schema keywords) bounds {
	b := bounds{low: math.Inf(-1), high: math.Inf(1)}
	if low, found := read[float64](schema, "minimum"); found {
		b.low = low
		b.openLow, _ = read[bool](schema, "exclusiveMinimum") // Older drafts write a flag.
	}
	if high, found := read[float64](schema, "maximum"); found {
		b.high = high
		b.openHigh, _ = read[bool](schema, "exclusiveMaximum")
	}
	if low, found := read[float64](schema, "exclusiveMinimum"); found && low >= b.low {
		b.low = low
		b.openLow = true
	}
	if high, found := read[float64](schema, "exclusiveMaximum"); found && high <= b.high {
		b.high = high
		b.openHigh = true
	}
	return b
}

func (b bounds) contains(x float64) bool {
	aboveLow := x > b.low || x == b.low && !b.openLow
	belowHigh := x < b.high || x == b.high && !b.openHigh
	return aboveLow && belowHigh
}

// number returns the allowed value nearest to 1, or one beyond it for a variant.
func number(schema keywords, whole bool, variant int) (json.RawMessage, error) {
	b := boundsOf(schema)
	step, stepped := read[float64](schema, "multipleOf")
	if !stepped || step <= 0 {
		step = 1
	}
	if whole {
		step = wholeMultiple(step)
	}
	nearest := math.Ceil(min(max(1, b.low), b.high) / step)
	if !b.contains(nearest*step) && b.contains((nearest+1)*step) {
		nearest++
	}
	offset := float64(variant)
	for _, multiple := range []float64{nearest + offset, nearest - offset, nearest - 1 - offset, nearest, nearest - 1} {
		if x := multiple * step; b.contains(x) {
			return json.Marshal(x + 0) // Adding zero turns -0 into 0.
		}
	}
	if between := b.low + (b.high-b.low)/(2+offset); !whole && !stepped && b.contains(between) {
		return json.Marshal(between)
	}
	return nil, errNothing
}

// wholeMultiple returns the least multiple of step that is an integer, for a step of up to three decimals.
func wholeMultiple(step float64) float64 {
	for factor := 1.0; factor <= 1000; factor++ {
		if x := step * factor; math.Abs(x-math.Round(x)) < 1e-9 && x > 0.5 {
			return math.Round(x)
		}
	}
	return math.Ceil(step)
}

// formats hold a number from 1 to 9, which makes the variants.
var formats = map[string]string{
	"date-time": "2026-01-0%dT00:00:00Z",
	"date":      "2026-01-0%d",
	"time":      "0%d:00:00Z",
	"duration":  "P%dD",
	"email":     "sample%d@example.com",
	"hostname":  "sample%d.example.com",
	"ipv4":      "192.0.2.%d",
	"ipv6":      "2001:db8::%d",
	"uri":       "https://example.com/%d",
	"url":       "https://example.com/%d",
	"uuid":      "00000000-0000-4000-8000-00000000000%d",
}

func (s *sampler) text(schema keywords, variant int) (json.RawMessage, error) {
	pattern, hasPattern := read[string](schema, "pattern")
	if format, _ := read[string](schema, "format"); formats[format] != "" {
		text := fmt.Sprintf(formats[format], 1+variant%9)
		// A pattern that Go cannot read is most likely a generator's spelling of the format.
		if matches, err := regexp.MatchString(pattern, text); matches || err != nil {
			return json.Marshal(text)
		}
	}
	least, _ := read[int](schema, "minLength")
	most, limited := read[int](schema, "maxLength")
	if err := s.grow(max(least, 0)); err != nil {
		return nil, err
	}
	if hasPattern {
		return s.matching(pattern, least)
	}
	text := "sample"
	if variant > 0 {
		text = strconv.Itoa(variant) + text
	}
	text += strings.Repeat("x", max(0, least-len(text)))
	if limited {
		text = text[:min(len(text), max(most, 0))]
	}
	return json.Marshal(text)
}

// matching returns a short text of at least so many characters that a pattern matches.
func (s *sampler) matching(pattern string, least int) (json.RawMessage, error) {
	compiled, err := regexp.Compile(pattern)
	if err != nil {
		return nil, err
	}
	tree, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return nil, err
	}
	var shortest strings.Builder
	writeMatch(&shortest, tree, new(0))
	var padded strings.Builder
	writeMatch(&padded, tree, new(max(least, 1)-utf8.RuneCountInString(shortest.String())))
	text := padded.String()
	text += strings.Repeat("x", max(0, least-utf8.RuneCountInString(text))) // For a pattern that is open at its end.
	if err := s.grow(len(text)); err != nil {
		return nil, err
	}
	if !compiled.MatchString(text) {
		return nil, errNothing
	}
	return json.Marshal(text)
}

// writeMatch writes a match, and repeats what may be repeated while characters are lacking.
func writeMatch(out *strings.Builder, node *syntax.Regexp, lacking *int) {
	switch node.Op {
	case syntax.OpLiteral:
		out.WriteString(string(node.Rune))
	case syntax.OpCharClass:
		out.WriteRune(memberOf(node.Rune))
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		out.WriteByte('a')
	case syntax.OpAlternate, syntax.OpCapture:
		writeMatch(out, node.Sub[0], lacking)
	case syntax.OpConcat:
		for _, sub := range node.Sub {
			writeMatch(out, sub, lacking)
		}
	case syntax.OpStar:
		repeat(out, node.Sub[0], 0, -1, lacking)
	case syntax.OpPlus:
		repeat(out, node.Sub[0], 1, -1, lacking)
	case syntax.OpQuest:
		repeat(out, node.Sub[0], 0, 1, lacking)
	case syntax.OpRepeat:
		repeat(out, node.Sub[0], node.Min, node.Max, lacking)
	default: // An anchor or a boundary has no characters.
	}
}

// repeat takes -1 as no upper limit.
func repeat(out *strings.Builder, node *syntax.Regexp, least, most int, lacking *int) {
	for range least {
		writeMatch(out, node, lacking)
	}
	for count := least; *lacking > 0 && count != most; count++ {
		before := out.Len()
		writeMatch(out, node, new(0))
		*lacking -= max(1, out.Len()-before)
	}
}

// memberOf picks from a class, given as pairs of first and last, a plain character if it has one.
func memberOf(ranges []rune) rune {
	for _, plain := range "aA1_" {
		for i := 0; i+1 < len(ranges); i += 2 {
			if ranges[i] <= plain && plain <= ranges[i+1] {
				return plain
			}
		}
	}
	if len(ranges) == 0 {
		return 'a'
	}
	return ranges[0]
}
