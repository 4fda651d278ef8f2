package diag

import (
	"iter"
	"strings"
)

// These limits keep the time for suggestions linear in the size of the unit.
const (
	maxSuggestions     = 100
	maxSuggestedLength = 100
)

// The cost of an edit: to change only the case of a letter costs less than any other.
const (
	caseCost = 1
	editCost = 2
)

// Suggest returns "; did you mean 'NAME'?" with the candidate that is most like a wrong name,
// or "" if none is like it. Of several that are as close, it takes the first.
func (l *Log) Suggest(wrong string, candidates iter.Seq[string]) string {
	if l.suggestions++; l.suggestions > maxSuggestions || len(wrong) > maxSuggestedLength {
		return ""
	}
	best, least := "", editCost*maxSuggestedLength
	for name := range candidates {
		limit := min(editCost*allowedEdits(len(wrong), len(name)), least-1)
		if name == wrong || name == "" || isReserved(name) && wrong[0] != '_' || editCost*max(len(name)-len(wrong), len(wrong)-len(name)) > limit {
			continue
		}
		if cost := distance(wrong, name); cost <= limit {
			best, least = name, cost
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean '" + best + "'?"
}

// isReserved reports whether a name is the implementation's (C11 7.1.3).
func isReserved(name string) bool {
	return len(name) > 1 && name[0] == '_' && (name[1] == '_' || 'A' <= name[1] && name[1] <= 'Z')
}

// allowedEdits says how far apart names of these lengths may be: by about a third.
func allowedEdits(a, b int) int {
	switch longer := max(a, b); {
	case longer <= 1:
		return 0
	case longer-min(a, b) <= 1:
		return max(longer/3, 1)
	default:
		return (longer + 2) / 3
	}
}

// distance is the least cost of the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	// These rows hold the distances from three successive prefixes of a to every prefix of b.
	before, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j * editCost
	}
	for i := range len(a) {
		before, above, row = above, row, before
		row[0] = (i + 1) * editCost
		for j := range len(b) {
			replacement := editCost
			if a[i] == b[j] {
				replacement = 0
			} else if strings.EqualFold(a[i:i+1], b[j:j+1]) {
				replacement = caseCost
			}
			row[j+1] = min(above[j]+replacement, above[j+1]+editCost, row[j]+editCost)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+editCost)
			}
		}
	}
	return row[len(b)]
}
