package link

import (
	"fmt"
	"strings"
)

// maxReported bounds the number of symbols in one error.
const maxReported = 50

// A Use is a reference to a symbol.
type Use struct {
	Symbol string
	File   string // the input, or "archive(member)", that refers to it
	From   string // the function or object that does; may be empty
}

func (u Use) String() string {
	message := fmt.Sprintf("undefined reference to '%s'", u.Symbol)
	if u.From != "" {
		message += fmt.Sprintf(" in '%s'", u.From)
	}
	if u.File != "" {
		message = u.File + ": " + message
	}
	return message
}

// An UndefinedError lists the first use of each symbol that is needed and defined nowhere.
type UndefinedError struct{ Uses []Use }

func (e *UndefinedError) Error() string { return joinLines(e.Uses) }

// A Duplicate is a symbol that two files define, neither weakly.
type Duplicate struct{ Symbol, First, Second string }

func (d Duplicate) String() string {
	return fmt.Sprintf("%s: multiple definition of '%s', first defined in %s", d.Second, d.Symbol, d.First)
}

// A DuplicateError lists the symbols that are defined more than once.
type DuplicateError struct{ Duplicates []Duplicate }

func (e *DuplicateError) Error() string { return joinLines(e.Duplicates) }

func joinLines[T fmt.Stringer](items []T) string {
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = item.String()
	}
	return strings.Join(lines, "\n")
}
