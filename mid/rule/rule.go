// Package rule is the language of rewrite rules, in which the simplifier and the
// instruction selectors are written. docs/rules.md is its manual.
//
// [Load] reads files of rules into syntax trees, and [Generate] turns those into
// the methods that the compiler runs. The package knows IL's operations, types
// and relations. Every other word is declared in the files themselves.
package rule

// Set is the contents of some files, which share one vocabulary.
type Set struct {
	Words  map[string]*Word
	Tables []*Table
}

// Word is a function, a predicate or a constant that rules may use.
type Word struct {
	Pos string
	// Params is nil for a constant. If the last ends in "...", it takes all further arguments.
	Params []string
	// Go is the expression that computes the word from its parameters.
	Go string
	// Comment says in prose what the word means.
	Comment string
	Meaning
}

// Meaning is all that a proof may assume of a word or a table. Any part may be nil.
// Within it, the name of an operation of IL never stands for a word.
type Meaning struct {
	// Needs is a condition that must hold wherever the word or the table is used.
	Needs *Term
	// Is is the definition of a word, or what the result of a table refines.
	Is *Term
	// Implies holds whenever the word, which is a fact, is true.
	Implies *Term
	// Gives names the result or its parts, and Where holds of them.
	Gives, Where *Term
}

// Table is a list of rules. It becomes a method that applies the first rule that matches its first
// parameter: the let l, a value, or a struct that some word makes. Other rules may use it by its name.
type Table struct {
	Pos                            string
	Receiver, Name, Params, Result string // of the method, in Go
	// Ordered promises that a constant stands on the right of an operation that has a choice.
	Ordered bool
	// If, unless nil, is a condition of every rule's soundness.
	If    *Term
	Rules []*Rule
	Meaning
}

// TableNamed returns the table that has the name, or nil.
func (set *Set) TableNamed(name string) *Table {
	for _, t := range set.Tables {
		if t.Name == name {
			return t
		}
	}
	return nil
}

// Rule says that Result refines Pattern wherever If holds, and is the better of
// the two where When holds. Either condition may be nil.
type Rule struct {
	Pos string
	// Name is shared by the rules that one line with a "for" stands for.
	Name                      string
	Pattern, Result, If, When *Term
}

// Kind is the form of a term.
type Kind uint8

// The kinds of term.
const (
	Name     Kind = iota // x
	Number               // 8
	Constant             // #Args[0]: the value of IL that is this number
	Apply                // Text(Args): an operation of IL, or a word
	Operator             // Go's operator Text, on one or two Args
)

// Term is a pattern, a result, a condition or a part of one.
type Term struct {
	Kind Kind
	Text string
	Args []*Term
	// The rest may be missing. All together they read Alias=Text.Type[Relation]{nowrap: NoWrap}(Args).
	Alias, Type      string
	Relation, NoWrap *Term
}
