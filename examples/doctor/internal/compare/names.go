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

// likeliestName returns the candidate that is most probably another name for a field, or "".
// Loose also takes one that merely has more or fewer words, such as user_id for id.
func likeliestName(name string, candidates []string, loose bool) string {
	const alike, tooMany = 0.85, 100
	if len(candidates) > tooMany {
		return ""
	}
	best, bestScore := "", 0.0
	for _, candidate := range candidates {
		score := likeness(name, candidate)
		fits := score >= alike || loose && sharesWords(name, candidate)
		if fits && score > bestScore {
			best = candidate
			bestScore = score
		}
	}
	return best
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
