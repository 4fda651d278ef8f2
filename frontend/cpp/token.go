package cpp

import "minicc/frontend/diag"

// Kind is the class of a preprocessing token (C11 6.4).
type Kind uint8

// The kinds of token.
const (
	End Kind = iota // of a directive's line, a macro's argument or the whole input
	Identifier
	Number
	Char
	String
	Punctuator
	Other // a stray character, or a quote that is never closed and the rest of its line
	Bytes // its text is a part of an embedded file, which stands for a list of numbers

	parameter // in a macro's body
	comment   // only with Config.KeepComments
)

// Token is a preprocessing token. It is small and holds no pointer, so that
// the collector never reads a list of them.
type Token struct {
	Kind  Kind
	flags flags
	param uint16 // for a parameter, its index
	Name  Name
	Pos   diag.Pos // for a token from a macro's body, that of the macro's use
}

type flags uint8

const (
	spaceBefore flags = 1 << iota
	lineStart
	seam    // may follow a token that was not next to it in the source
	painted // names a macro, but was met inside that macro's expansion (C11 6.10.3.4p2)
)

// Name stands for a token's spelling. Equal identifiers and punctuators have
// equal Names, and the Name of a one-character token is that character.
type Name uint32

// Names that the preprocessor itself looks for, in the order that newNames enters them.
const (
	hashHash Name = 128 + iota
	Ellipsis
	nameDefined
	nameVaArgs
	nameVaOpt
	namePragma
	nameCase
	nameDefault
)

// Names holds the spellings of a translation unit's tokens.
type Names struct {
	text     []string
	index    map[string]Name
	poisoned map[Name]bool // by #pragma GCC poison

	allowsSeparators bool // a number may hold apostrophes
	hasSeparators    bool // and one has
}

func newNames() *Names {
	const expected = 1500 // with a few standard headers
	n := &Names{text: make([]string, 128, 2*expected), index: make(map[string]Name, expected)}
	for c := byte(1); c < 128; c++ {
		n.text[c] = string([]byte{c})
	}
	for _, s := range [...]string{"##", "...", "defined", "__VA_ARGS__", "__VA_OPT__", "_Pragma", "case", "default"} {
		n.Intern(s)
	}
	return n
}

// Text returns the spelling that name stands for.
func (n *Names) Text(name Name) string { return n.text[name] }

// Len returns a bound on the Names given out so far.
func (n *Names) Len() int { return len(n.text) }

// Intern returns the Name of an identifier or punctuator.
func (n *Names) Intern(text string) Name {
	if len(text) == 1 && text[0] < 128 {
		return Name(text[0])
	}
	name, ok := n.index[text]
	if !ok {
		name = n.Add(text)
		n.index[text] = name
	}
	return name
}

// Lookup returns the Name of an identifier of several characters, if it has been met.
func (n *Names) Lookup(text string) (name Name, ok bool) {
	name, ok = n.index[text]
	return name, ok
}

// Add returns a new Name for a literal, which nobody will look up.
func (n *Names) Add(text string) Name {
	n.text = append(n.text, text)
	return Name(len(n.text) - 1)
}

// Spell returns the text of tokens, with one space wherever the source had any.
func (n *Names) Spell(tokens []Token) string {
	var text []byte
	for i, t := range tokens {
		if i > 0 && t.flags&spaceBefore != 0 {
			text = append(text, ' ')
		}
		text = append(text, n.text[t.Name]...)
	}
	return string(text)
}
