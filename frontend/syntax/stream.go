package syntax

import (
	"cmp"
	"slices"
	"strings"

	"minicc/frontend/cpp"
	"minicc/frontend/diag"
)

// A stream is the tokens of a translation unit while they are rewritten. A
// step looks at them by index and asks for edits, which take effect together
// when it has finished.
type stream struct {
	*cpp.Output
	log       *diag.Log
	classes   []class // by Name
	partners  []int32 // for each bracket, the index of the one that matches it
	settings  []setting
	hidden    map[cpp.Name][]cpp.Token // by the comma that stands for them
	standIns  map[cpp.Name]string      // what the parser is shown in place of a word
	undecided []cpp.Name               // the words that may be keywords of C23 or names
	provesC23 bool                     // none of them is a name, and the program uses one
	edits     []edit
	spare     []cpp.Token // the tokens before the last edits, as room for the next

	leftOut []int32 // by Name, not zero for one whose declarations dropUnreachable has removed

	// What is left of the attributes that only warnings ask about:
	fallthroughs map[diag.Pos]bool // the positions of the semicolons that followed one
	spareLabels  map[cpp.Token]bool

	// For reportExtensions:
	afterExtension map[diag.Pos]bool // the positions of the tokens that followed __extension__
	newerWords     []newerWord
}

// An edit replaces Tokens[from:to].
type edit struct {
	from, to int
	tokens   []cpp.Token
}

// at returns token i, or an empty token outside the stream.
func (s *stream) at(i int) cpp.Token {
	switch {
	case i < 0:
		return cpp.Token{}
	case i >= len(s.Tokens):
		return cpp.Token{Pos: s.End}
	}
	return s.Tokens[i]
}

func (s *stream) text(i int) string { return s.Names.Text(s.at(i).Name) }

// is reports whether token i is one of these one-character punctuators.
func (s *stream) is(i int, punctuators string) bool {
	name := s.at(i).Name
	return name < 128 && strings.IndexByte(punctuators, byte(name)) >= 0
}

// partner returns the index of the bracket that matches bracket i.
func (s *stream) partner(i int) int { return int(s.partners[i]) }

// after returns the index after token i, or after the whole group if it opens one.
func (s *stream) after(i int) int {
	if name := s.at(i).Name; name == '(' || name == '[' || name == '{' {
		return s.partner(i) + 1
	}
	return i + 1
}

// seek returns the index of the first of these punctuators from i on, passing
// over bracketed groups. It stops at the end of the group that i is in.
func (s *stream) seek(i int, punctuators string) int {
	for i < len(s.Tokens) && !s.is(i, punctuators) && !s.is(i, ")]}") {
		i = s.after(i)
	}
	return i
}

// tokensOf makes tokens of text, in which they are separated by spaces. They take the position of token i.
func (s *stream) tokensOf(i int, text string) []cpp.Token {
	var tokens []cpp.Token
	for word := range strings.FieldsSeq(text) {
		t := cpp.Token{Kind: cpp.Punctuator, Name: s.Names.Intern(word), Pos: s.at(i).Pos}
		switch c := word[0]; {
		case c == '"':
			t.Kind = cpp.String
		case '0' <= c && c <= '9':
			t.Kind = cpp.Number
		case c == '_' || 'a' <= c && c <= 'z':
			t.Kind = cpp.Identifier
		}
		tokens = append(tokens, t)
	}
	return tokens
}

func (s *stream) replace(from, to int, tokens []cpp.Token) {
	s.edits = append(s.edits, edit{from, to, tokens})
}

// insert puts the tokens of text before token i.
func (s *stream) insert(i int, text string) { s.replace(i, i, s.tokensOf(i, text)) }

// move puts Tokens[from:to] before token i.
func (s *stream) move(from, to, i int) {
	s.replace(from, to, nil)
	s.replace(i, i, s.Tokens[from:to])
}

// applyEdits carries out the edits. Insertions at one place keep their order,
// and an edit within a range that another replaces is void.
func (s *stream) applyEdits() {
	if len(s.edits) > 0 {
		slices.SortStableFunc(s.edits, func(a, b edit) int { return cmp.Or(a.from-b.from, a.to-b.to) })
		out := slices.Grow(s.spare[:0], len(s.Tokens)+len(s.Tokens)/16)
		copied, settings := 0, s.settings
		for _, e := range append(s.edits, edit{from: len(s.Tokens), to: len(s.Tokens)}) {
			if e.from < copied {
				continue
			}
			for ; len(settings) > 0 && settings[0].index <= e.from; settings = settings[1:] {
				settings[0].index = len(out) + max(settings[0].index-copied, 0)
			}
			out = append(append(out, s.Tokens[copied:e.from]...), e.tokens...)
			copied = e.to
		}
		s.Tokens, s.spare, s.edits, s.partners = out, s.Tokens, s.edits[:0], s.partners[:0]
	}
	if len(s.partners) == 0 {
		s.matchBrackets()
	}
}

// describe names token i in a message that says what was expected before it.
func (s *stream) describe(i int) string {
	switch s.at(i).Kind {
	case cpp.End:
		return "at the end of the input"
	case cpp.String:
		return "before a string literal"
	case cpp.Char:
		return "before a character constant"
	}
	return "before '" + strings.TrimSuffix(s.text(i), typeSuffix) + "'"
}
