package compare

import (
	"regexp"
	"slices"
	"strings"
)

var word = regexp.MustCompile(`[A-Z]?[a-z0-9]+|[A-Z]+`)

// words splits a name in any style, and drops plural endings.
func words(name string) []string {
	found := word.FindAllString(name, -1)
	for i, w := range found {
		found[i] = strings.TrimSuffix(strings.ToLower(w), "s")
	}
	return found
}

// likeness says how alike two names are, from 0 to 1, by the pairs of letters that they share.
func likeness(a, b string) float64 { return overlap(letterPairs(a), letterPairs(b)) }

func overlap(pairsA, pairsB map[string]bool) float64 {
	shared := 0
	for pair := range pairsA {
		if pairsB[pair] {
			shared++
		}
	}
	return 2 * float64(shared) / float64(len(pairsA)+len(pairsB))
}

func letterPairs(name string) map[string]bool {
	letters := " " + strings.Join(words(name), "") + " "
	pairs := map[string]bool{}
	for i := range len(letters) - 1 {
		pairs[letters[i:i+2]] = true
	}
	return pairs
}

// nameMatch is what a missing field may be called among the keys that nothing else reads.
type nameMatch struct {
	// certain is set if exactly one key can mean only this field. Only then is code proposed.
	certain string
	// candidates are the keys that resemble the field, if none is certain.
	candidates []string
}

// matchNames finds the other names of the missing fields of an object, whose type is called object.
// For a required field, a key with more or fewer words is a candidate too.
func matchNames(object string, missing, unknown, required []string) map[string]nameMatch {
	const alike, tooMany = 0.85, 100
	matches := map[string]nameMatch{}
	if len(unknown) > tooMany {
		return matches
	}

	// A key that is the name in another style, such as tenantId for tenant_id, is settled first.
	missing, unknown = slices.Clone(missing), slices.Clone(unknown)
	for _, name := range slices.Clone(missing) {
		isSame := func(other string) bool { return letters(other) == letters(name) }
		if keys := filter(unknown, isSame); len(keys) == 1 && len(filter(missing, isSame)) == 1 {
			matches[name] = nameMatch{certain: keys[0]}
			missing = without(missing, name)
			unknown = without(unknown, keys[0])
		}
	}
	for _, name := range missing {
		candidates := filter(unknown, func(key string) bool {
			isLike := likeness(name, key) >= alike || isQualified(object, name, key)
			return isLike || slices.Contains(required, name) && sharesWords(name, key)
		})
		// If tenant_id is missing too, account_id may be either that or id.
		hasRival := slices.ContainsFunc(missing, func(other string) bool { return other != name && sharesWords(name, other) })
		switch {
		case len(candidates) == 1 && isQualified(object, name, candidates[0]) && !hasRival:
			matches[name] = nameMatch{certain: candidates[0]}
		case len(candidates) > 0:
			matches[name] = nameMatch{candidates: candidates}
		}
	}
	return matches
}

// isQualified reports whether a key is a field's name after the object's own, such as webhook_id
// for a webhook's id. Any other word, as in owner_id, may make it the field of something else.
func isQualified(object, name, key string) bool {
	qualifiers := []string{object}
	if parts := words(object); len(parts) > 1 {
		qualifiers = append(qualifiers, parts[len(parts)-1]) // An APIKey has a key_id.
	}
	if object == "Me" {
		qualifiers = []string{"user", "account"}
	}
	return slices.ContainsFunc(qualifiers, func(qualifier string) bool { return letters(qualifier+name) == letters(key) })
}

func letters(name string) string {
	return strings.ToLower(strings.Join(word.FindAllString(name, -1), ""))
}

// typeName returns the last part of a schema's reference.
func typeName(reference string) string { return reference[strings.LastIndex(reference, "/")+1:] }

func filter(names []string, keep func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !keep(name) })
}

func without(names []string, name string) []string {
	return slices.DeleteFunc(names, func(other string) bool { return other == name })
}

// sharesWords reports whether one name has all the words of the other.
func sharesWords(a, b string) bool {
	short, long := words(a), words(b)
	if len(short) > len(long) {
		short, long = long, short
	}
	return len(short) > 0 && !slices.ContainsFunc(short, func(w string) bool { return !slices.Contains(long, w) })
}
