package text

import (
	"strconv"
	"strings"
	"unicode"
)

// A namer turns names that may be empty, odd or repeated into distinct identifiers.
type namer struct {
	reserved func(string) bool
	taken    map[string]bool
	counts   map[string]int // the last number tried after each stem
}

func newNamer(reserved func(string) bool) *namer {
	return &namer{reserved, make(map[string]bool), make(map[string]int)}
}

// fresh returns name, or name.1, name.2 and so on. For an empty name it numbers anonymous.
func (n *namer) fresh(name, anonymous string) string {
	if name == "" {
		return n.numbered(anonymous)
	}
	if !isIdentifier(name) {
		name = "_" + strings.Map(func(r rune) rune {
			if isNamePart(r) {
				return r
			}
			return '_'
		}, name)
	}
	return n.distinct(name)
}

// distinct is fresh for a name that needs no cleaning.
func (n *namer) distinct(name string) string {
	if n.claim(name) {
		return name
	}
	return n.numbered(name + ".")
}

func (n *namer) numbered(stem string) string {
	for {
		n.counts[stem]++
		if name := stem + strconv.Itoa(n.counts[stem]); n.claim(name) {
			return name
		}
	}
}

func (n *namer) claim(name string) bool {
	if n.taken[name] || n.reserved(name) {
		return false
	}
	n.taken[name] = true
	return true
}

func isNameStart(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func isNamePart(r rune) bool { return isNameStart(r) || r == '\'' || r == '$' || unicode.IsDigit(r) }

// nameLength returns the length of the name at the start of s. Single dots may join its parts.
func nameLength(s string) int {
	end := 0
	for i, r := range s {
		switch {
		case isNamePart(r):
			end = i + len(string(r))
		case r != '.' || i != end:
			return end
		}
	}
	return end
}

func isIdentifier(s string) bool {
	return strings.IndexFunc(s, isNameStart) == 0 && nameLength(s) == len(s)
}
