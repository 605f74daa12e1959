package wirelog

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

// maxDepth bounds the recursion. What lies deeper is cut off.
const maxDepth = 100

// jsonCopier copies JSON token by token, so it also works on a body that was cut short.
type jsonCopier struct {
	*redactor
	in     *json.Decoder
	out    strings.Builder
	failed bool // Whether the body is an error response.
}

func (r *redactor) json(body []byte, failed bool) string {
	c := &jsonCopier{redactor: r, in: json.NewDecoder(bytes.NewReader(body)), failed: failed}
	c.in.UseNumber()
	if !c.copyValue("", false, 0) {
		c.out.WriteString("…")
	}
	return c.out.String()
}

// copyValue copies the value of a field, and reports whether it was whole. A hidden value keeps its
// structure and its nulls, which help to find a wrong guess.
func (c *jsonCopier) copyValue(name string, hidden bool, depth int) bool {
	token, err := c.in.Token()
	if err != nil || depth > maxDepth {
		return false
	}
	opening, isContainer := token.(json.Delim)
	if !isContainer {
		isPrivate := c.isVaultSecret && !c.failed && !publicVaultName.MatchString(name)
		c.writeScalar(token, hidden || isPrivate)
		return true
	}

	c.out.WriteString(opening.String())
	for first := true; c.in.More(); first = false {
		if !first {
			c.out.WriteByte(',')
		}
		innerName, innerHidden := name, hidden
		if opening == '{' {
			key, err := c.in.Token()
			if err != nil {
				return false
			}
			innerName = fmt.Sprint(key)
			innerHidden = hidden || c.hides(innerName)
			c.writeScalar(innerName, false)
			c.out.WriteByte(':')
		}
		if !c.copyValue(innerName, innerHidden, depth+1) {
			return false
		}
	}
	closing, err := c.in.Token()
	if err != nil {
		return false
	}
	fmt.Fprint(&c.out, closing)
	return true
}

func (c *jsonCopier) hides(name string) bool {
	if name == "code" && c.failed { // It is the error's code, not an authorization code.
		return false
	}
	return secretName.MatchString(name) || c.isVaultSecret && name == "data"
}

func (c *jsonCopier) writeScalar(token json.Token, hidden bool) {
	text, isString := token.(string)
	switch {
	case token == nil:
		c.out.WriteString("null")
	case hidden:
		c.remember(fmt.Sprint(token))
		c.out.WriteString(strconv.Quote(redacted))
	case c.out.Len() > maxLogged: // The rest is only searched.
	case isString:
		c.out.WriteString(strconv.Quote(c.text(text)))
	default:
		c.out.WriteString(c.text(fmt.Sprint(token)))
	}
}
