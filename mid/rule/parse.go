package rule

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"minicc/mid/il"
)

var (
	identifier = regexp.MustCompile(`[A-Za-z]\w*`)
	lexeme     = regexp.MustCompile(`\w+|=>|[=!<>]=|<<|>>|&[&^]|\|\||\S`)
	wordLine   = regexp.MustCompile(`^word (\w+)(\((.*?)\))?(?: += (.+))?$`)
	tableLine  = regexp.MustCompile(`^table (ordered )?\((s \*\w+)\) (\w+)\((\w+ .*?)\) ?(\S*)$`)
	keyword    = regexp.MustCompile(` (if|needs|is|implies|gives) `)
	ruleLine   = regexp.MustCompile(`^([\w-]+): (.+)$`)
)

// mistake is what is wrong with a line. The parser and the generator panic with it, and at catches it.
type mistake string

func fail(format string, args ...any) { panic(mistake(fmt.Sprintf(format, args...))) }

// at does the work for the line at pos, and returns its mistake, if any.
func at(pos string, work func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			m, ok := r.(mistake)
			if !ok {
				panic(r)
			}
			err = fmt.Errorf("%s: %s", pos, m)
		}
	}()
	work()
	return nil
}

// Load parses the files in dir that match the patterns.
func Load(dir string, patterns ...string) (*Set, error) {
	set := &Set{Words: map[string]*Word{}}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(filepath.Join(dir, pattern))
		if len(paths) == 0 {
			return nil, fmt.Errorf("no file matches %s", pattern)
		}
		for _, path := range paths {
			src, err := os.ReadFile(path)
			if err = cmp.Or(err, set.parse(filepath.Base(path), string(src))); err != nil {
				return nil, err
			}
		}
	}
	return set, nil
}

func (set *Set) parse(file, src string) error {
	var errs []error
	above := "" // the last line, if that is only a comment
	lines := strings.Split(src, "\n")
	for i := 0; i < len(lines); i++ {
		pos := fmt.Sprintf("%s:%d", file, i+1)
		line, comment, _ := strings.Cut(lines[i], "//")
		for ; line != "" && i+1 < len(lines) && strings.IndexAny(lines[i+1], " \t") == 0; i++ {
			more, _, _ := strings.Cut(lines[i+1], "//")
			line += more
		}
		errs = append(errs, at(pos, func() {
			for _, line := range expand(strings.Join(strings.Fields(line), " ")) {
				set.add(pos, line, strings.TrimSpace(cmp.Or(comment, above)))
			}
		}))
		if above = ""; line == "" {
			above = comment
		}
	}
	return errors.Join(errs...)
}

// expand returns the lines that "LINE for a/b in x/y z/w" stands for. The name of a rule stays as it is.
func expand(line string) (lines []string) {
	line, clause, repeats := strings.Cut(line, " for ")
	if !repeats {
		return []string{line}
	}
	names, rows, ok := strings.Cut(clause, " in ")
	if !ok {
		fail(`expected "for NAMES in WORDS"`)
	}
	head, body, _ := strings.Cut(line, " ")
	for row := range strings.FieldsSeq(rows) {
		from, to, replacement := strings.Split(names, "/"), strings.Split(row, "/"), map[string]string{}
		if len(from) != len(to) {
			fail("%s does not fit %s", row, names)
		}
		for i, name := range from {
			replacement[name] = to[i]
		}
		lines = append(lines, head+" "+substitute(body, replacement))
	}
	return lines
}

// substitute replaces identifiers.
func substitute(text string, replacement map[string]string) string {
	return identifier.ReplaceAllStringFunc(text, func(name string) string {
		if other, ok := replacement[name]; ok {
			return other
		}
		return name
	})
}

func (set *Set) add(pos, line, comment string) {
	head := line
	if clause := keyword.FindStringIndex(line); clause != nil {
		head = line[:clause[0]]
	}
	clauses := newParser(line[len(head):])
	if m := wordLine.FindStringSubmatch(head); m != nil {
		w := &Word{Pos: pos, Go: cmp.Or(m[4], m[1]), Comment: comment, Meaning: clauses.meaning()}
		if m[2] != "" {
			w.Params = strings.Fields(strings.ReplaceAll(m[3], ",", " "))
			w.Go = cmp.Or(m[4], "s."+m[1]+strings.ReplaceAll(m[2], "...", ""))
		}
		if set.Words[m[1]] != nil || comment == "" {
			fail("%s must be declared once, with its meaning in a comment", m[1])
		}
		set.Words[m[1]] = w
	} else if m := tableLine.FindStringSubmatch(head); m != nil {
		t := &Table{Pos: pos, Ordered: m[1] != "", Receiver: m[2], Name: m[3], Params: m[4], Result: m[5], If: clauses.clause("if")}
		t.Meaning = clauses.meaning()
		set.Tables = append(set.Tables, t)
	} else if m := ruleLine.FindStringSubmatch(line); m != nil && len(set.Tables) > 0 {
		set.addRule(pos, m[1], newParser(m[2]))
	} else if line != "" {
		fail("expected a word, a table, or a named rule after a table")
	}
}

func (set *Set) addRule(pos, name string, p *parser) {
	for _, t := range set.Tables {
		for _, r := range t.Rules {
			if r.Name == name && r.Pos != pos {
				fail("%s is already the name of the rule at %s", name, r.Pos)
			}
		}
	}
	r := &Rule{Pos: pos, Name: name, Pattern: p.operand()}
	p.expect("=>")
	r.Result, r.If, r.When = p.expression(1), p.clause("if"), p.clause("when")
	p.expect(endOfLine)
	t := set.Tables[len(set.Tables)-1]
	t.Rules = append(t.Rules, r)
}

const endOfLine = "the end of the line"

type parser struct{ tokens []string }

func newParser(src string) *parser { return &parser{append(lexeme.FindAllString(src, -1), endOfLine)} }

func (p *parser) next() (text string) {
	if text = p.tokens[0]; text != endOfLine {
		p.tokens = p.tokens[1:]
	}
	return text
}

func (p *parser) accept(text string) bool { return p.tokens[0] == text && p.next() == text }

func (p *parser) expect(text string) {
	if !p.accept(text) {
		fail("expected %s, found %s", text, p.tokens[0])
	}
}

func (p *parser) clause(keyword string) *Term {
	if !p.accept(keyword) {
		return nil
	}
	return p.expression(1)
}

// meaning parses the clauses that end a declaration.
func (p *parser) meaning() Meaning {
	m := Meaning{Needs: p.clause("needs"), Is: p.clause("is"), Implies: p.clause("implies"), Gives: p.clause("gives")}
	if m.Gives != nil {
		p.expect("where")
		m.Where = p.expression(1)
	}
	p.expect(endOfLine)
	return m
}

// precedence is Go's for a binary operator, and otherwise 0.
func precedence(operator string) int {
	for t := token.ADD; t <= token.GEQ; t++ {
		if t.String() == operator {
			return t.Precedence()
		}
	}
	return 0
}

// expression parses operands that are joined by operators of at least the given precedence.
func (p *parser) expression(least int) *Term {
	t := p.operand()
	for precedence(p.tokens[0]) >= least {
		operator := p.next()
		t = &Term{Kind: Operator, Text: operator, Args: []*Term{t, p.expression(precedence(operator) + 1)}}
	}
	return t
}

func (p *parser) operand() *Term {
	t := &Term{Text: p.next()}
	switch first := t.Text[0]; {
	case t.Text == "-" || t.Text == "^" || t.Text == "!":
		if t.Kind, t.Args = Operator, []*Term{p.operand()}; t.Text == "-" && t.Args[0].Kind == Number {
			return &Term{Kind: Number, Text: "-" + t.Args[0].Text, Type: t.Args[0].Type}
		}
		return t
	case t.Text == "#":
		number := p.operand()
		t.Kind, t.Args, t.Type, number.Type = Constant, []*Term{number}, number.Type, ""
		return t
	case t.Text == "(":
		t = p.expression(1)
		p.expect(")")
	case '0' <= first && first <= '9':
		t.Kind = Number
	case identifier.FindString(t.Text) != t.Text:
		fail("expected an operand, found %s", t.Text)
	case p.accept("="):
		named := p.operand()
		named.Alias = t.Text
		return named
	}
	if p.accept(".") {
		t.Type = p.next()
	}
	if t.Kind == Name {
		p.application(t)
	}
	return t
}

// application parses what may follow the name of an operation or a word.
func (p *parser) application(t *Term) {
	if p.accept("[") {
		t.Relation = p.expression(1)
		p.expect("]")
	}
	if p.accept("{") {
		p.expect("nowrap")
		t.NoWrap = cmp.Or(p.clause(":"), &Term{Text: "true"})
		p.expect("}")
	}
	if t.Relation == nil && t.NoWrap == nil && p.tokens[0] != "(" {
		return
	}
	p.expect("(")
	for t.Kind = Apply; !p.accept(")"); t.Args = append(t.Args, p.expression(1)) {
		if len(t.Args) > 0 {
			p.expect(",")
		}
	}
	if _, ok := RelationNamed(t.Text); ok {
		t.Text, t.Relation = "cmp", &Term{Text: t.Text}
	}
}

// OpNamed returns the operation that has the name in IL text.
func OpNamed(name string) (il.Op, bool) {
	return find(il.NumOps, name, func(op il.Op) string { return op.Info().Name })
}

// RelationNamed returns the relation that has the name in IL text.
func RelationNamed(name string) (il.Cond, bool) { return find(il.NumConds, name, il.Cond.String) }

// TypeNamed returns the scalar type that has the name in IL text.
func TypeNamed(name string) (il.Type, bool) { return find(il.Vector(il.Void, 2), name, il.Type.String) }

func find[T ~uint8 | ~uint16](limit T, name string, nameOf func(T) string) (T, bool) {
	for x := T(0); x < limit; x++ {
		if name != "" && nameOf(x) == name {
			return x, true
		}
	}
	return 0, false
}
