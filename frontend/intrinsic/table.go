// Package intrinsic holds the functions of headers such as <immintrin.h> and <arm_neon.h>, as tables.
//
// In go the names that a program uses. Out come the definitions of just those, and of what they
// call, as C that needs no preprocessing. So a header with a thousand functions costs next to nothing.
//
// A table NAME is the files tables/NAME_*.txt. A line that is indented continues the one before it.
//
//	needs avx2                               the processor's features that the rows below need
//	list INTS = S/T in epi8/i8 epi16/i16     a list, for "for INTS"
//	let V = int${B}x${N}_t                   a variable for all the rows below
//	let N by $B = 8/16 16/8 */4              one whose value depends on a key; * is any other
//	environment _MM_SET_ROUNDING_MODE        functions that make floating point strict, as <fenv.h> does
//	RESULT NAME(TYPE, ...) = BODY for ...    a row
//
// A row stands for one function for each choice from each of its "for" clauses, in which $S or ${S}
// is replaced. A final "unless $S = $T" leaves some out. The parameters are named a, b, c and so on. One whose
// type is LOW..HIGH is an int that must be a constant in that range. The body is one of these:
//
//	a + b                                    an expression, which is cast to the result
//	{ return a + b; }                        statements
//	asm "paddsb %2, %0" x 0 xm               one instruction, which cannot trap
//
// The template is followed by the constraint of the result, or "-", and one for each operand. Those are
// the parameters in turn, except that xm(b + 1) gives an expression. "volatile asm" is an action, and
// so is "float asm" where floating point is strict. Anywhere in a row, i8 to u64, f32 and f64 are the
// scalar types, u8x16 and its like are vectors, and a.u8 is the parameter a as a vector of u8.
package intrinsic

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

//go:embed tables
var files embed.FS

// A Table is a set of functions.
type Table struct {
	// Functions are in the order of their rows.
	Functions []*Function
	// Environment lists those that read or change the rounding mode or the exceptions.
	Environment []string

	byName  map[string]*Function
	defined map[*Function]bool
}

// A Function is one instance of a row.
type Function struct {
	Name string
	// Needs lists the processor's features, with commas between them.
	Needs string

	row      string
	bindings *binding
}

// A binding is the choice from one clause, and from those before it.
type binding struct {
	names, values []string
	outer         *binding
	// key, in a let that has one, chooses among the values, which are like "8/16".
	key string
}

// A clause lists the choices for some variables.
type clause struct {
	names   []string
	choices [][]string
}

// Open reads a table. It returns nil if there is none of that name.
func Open(name string) *Table {
	entries, _ := files.ReadDir("tables") // which is embedded
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !strings.HasPrefix(e.Name(), name+"_") })
	if len(entries) == 0 {
		return nil
	}
	r := &reader{Table: &Table{defined: map[*Function]bool{}}, lists: map[string]clause{}}
	for _, entry := range entries {
		text, _ := files.ReadFile("tables/" + entry.Name())
		r.read(string(text))
	}
	r.byName = make(map[string]*Function, len(r.Functions))
	for _, f := range r.Functions {
		r.byName[f.Name] = f
	}
	return r.Table
}

// Lookup returns the function of that name, or nil.
func (t *Table) Lookup(name string) *Function { return t.byName[name] }

type reader struct {
	*Table
	lists map[string]clause
	lets  *binding
	needs string
	// unless holds the two sides of the current row's exception.
	unless []string
}

func (r *reader) read(text string) {
	entry := ""
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "//") {
			line = ""
		}
		line, _, _ = strings.Cut(line, " //")
		if strings.HasPrefix(line, " ") {
			entry += " " + strings.TrimSpace(line)
		} else {
			r.entry(entry)
			entry = strings.TrimSpace(line)
		}
	}
	r.entry(entry)
}

func (r *reader) entry(text string) {
	switch word, rest, _ := strings.Cut(text, " "); word {
	case "":
	case "needs":
		r.needs = rest
	case "environment":
		r.Environment = append(r.Environment, strings.Fields(rest)...)
	case "list":
		name, definition, _ := strings.Cut(rest, "=")
		r.lists[strings.TrimSpace(name)] = r.clause(definition)
	case "let":
		name, value, _ := strings.Cut(rest, " = ")
		name, key, hasKey := strings.Cut(name, " by ")
		if r.lets = (&binding{[]string{name}, []string{value}, r.lets, key}); hasKey {
			r.lets.values = strings.Fields(value)
		}
	default:
		var clauses []clause
		text, exception, _ := strings.Cut(text, " unless ")
		r.unless = strings.Split(exception, " = ")
		for {
			at := strings.LastIndex(text, " for ")
			if at < 0 || !isCapital(text[at+len(" for ")]) {
				break
			}
			text, clauses = text[:at], append(clauses, r.clause(text[at+len(" for "):]))
		}
		slices.Reverse(clauses)
		r.instantiate(text, clauses, r.lets)
	}
}

// clause reads "A/B in a/b c/d", or the name of a list.
func (r *reader) clause(text string) clause {
	words := strings.Fields(text)
	if c, ok := r.lists[words[0]]; ok && len(words) == 1 {
		return c
	} else if len(words) < 3 || words[1] != "in" {
		panic("a table of intrinsics has the clause " + text)
	}
	c := clause{names: strings.Split(words[0], "/")}
	for _, choice := range words[2:] {
		values := strings.Split(choice, "/")
		if len(values) != len(c.names) {
			panic("a table of intrinsics has the choice " + choice + " for " + words[0])
		}
		c.choices = append(c.choices, values)
	}
	return c
}

func (r *reader) instantiate(row string, clauses []clause, b *binding) {
	if len(clauses) == 0 {
		if len(r.unless) == 2 && b.substitute(r.unless[0]) == b.substitute(r.unless[1]) {
			return
		}
		head, _, _ := strings.Cut(row, "(")
		name := head[strings.LastIndexAny(head, " *")+1:]
		r.Functions = append(r.Functions, &Function{b.substitute(name), b.substitute(r.needs), row, b})
		return
	}
	for _, values := range clauses[0].choices {
		r.instantiate(row, clauses[1:], &binding{names: clauses[0].names, values: values, outer: b})
	}
}

func isCapital(c byte) bool { return 'A' <= c && c <= 'Z' }

// substitute replaces the variables in text, and those in their values.
func (b *binding) substitute(text string) string {
	if !strings.Contains(text, "$") {
		return text
	}
	return string(b.appendSubstituted(make([]byte, 0, len(text)+16), text))
}

func (b *binding) appendSubstituted(out []byte, text string) []byte {
	for {
		before, after, found := strings.Cut(text, "$")
		if out = append(out, before...); !found {
			return out
		}
		var name string
		if braced, ok := strings.CutPrefix(after, "{"); ok {
			name, text, _ = strings.Cut(braced, "}")
		} else {
			text = strings.TrimLeftFunc(after, func(r rune) bool { return isCapital(byte(r)) })
			name = after[:len(after)-len(text)]
		}
		out = b.appendSubstituted(out, b.value(name))
	}
}

func (b *binding) value(name string) string {
	for each := b; each != nil; each = each.outer {
		if i := slices.Index(each.names, name); i >= 0 && each.key == "" {
			return each.values[i]
		} else if i >= 0 {
			return each.valueFor(b.substitute(each.key))
		}
	}
	panic("a table of intrinsics has the unbound variable $" + name)
}

func (b *binding) valueFor(key string) string {
	for _, choice := range b.values {
		if when, value, _ := strings.Cut(choice, "/"); when == key || when == "*" {
			return value
		}
	}
	panic("a table of intrinsics has no $" + b.names[0] + " for " + key)
}

// TakesString reports whether a builtin's argument is a string literal, for each value of which a table has a function.
func TakesString(builtin string) bool {
	return builtin == "__builtin_cpu_supports" || builtin == "__builtin_cpu_is"
}

// LookupWithString returns that function, or nil.
func (t *Table) LookupWithString(builtin, text string) *Function {
	return t.byName[builtin+"__"+strings.NewReplacer(".", "_", "-", "_").Replace(text)]
}
