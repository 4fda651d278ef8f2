// Package syntax parses one C translation unit.
//
// In goes a source file. Out comes the syntax tree of modernc.org/cc/v4, not
// type-checked, with a way back from each of its tokens to the source.
//
// Package cpp preprocesses. The tokens are then rewritten, without changing
// their meaning, into the part of C that cc.Parse reads whole and right. So in
// the tree:
//
//   - __builtin_va_list is a typedef name that nothing declares.
//   - A builtin's type argument T is sizeof(T), and the member of
//     __builtin_offsetof is a postfix expression that starts from the constant 0.
//   - Adjacent string literals are one; see [Unit.Spelling].
//   - Each __attribute__ holds one attribute, named without underscores around
//     it. An enum's follow its closing brace, and those that end a struct
//     declaration belong to its last declarator.
//   - The qualifier _Nonnull is a placeholder. A pointer that has it derives no
//     type, and only carries attributes.
//   - A keyword that the parser lacks is one that it reads alike; see [Unit.Word].
//     So is a storage class in a compound literal, and (...) is (void, ...).
//   - A typedef name may have a suffix; see [Identifier].
//   - A long run of numbers in an initialiser has only its ends; see [Unit.NumbersAfter].
//   - "goto name" may have become "goto *&&name".
//   - Declarations in system headers that the program cannot reach are left out.
package syntax

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/cpp"
	"minicc/frontend/diag"
)

// Config is what the command line says about reading the source.
type Config = cpp.Config

// Source is the main file of a translation unit.
type Source = cpp.Source

// Unit is a parsed translation unit.
type Unit struct {
	AST  *cc.AST
	Weak []WeakPragma
	// Renames holds what #pragma redefine_extname asks for: by identifier, the name for the linker.
	Renames map[string]string
	// NamesFloatEnvironment says that the unit, or a header, names a function of <fenv.h>.
	NamesFloatEnvironment bool

	stream  *stream
	offsets []int32 // of each of the stream's tokens in the text that was parsed
}

// Parse preprocesses and parses src. After an error it returns nil.
func Parse(cfg Config, src Source, log *diag.Log) *Unit {
	var headers []cpp.Header
	onHeader := cfg.OnHeader
	cfg.OnHeader = func(h cpp.Header) { headers = append(headers, h) }
	unit, provesC23 := parseAs(cfg, src, log)
	if provesC23 {
		cfg.ProvesC23, headers = true, nil
		log.Restart()
		unit, _ = parseAs(cfg, src, log)
	}
	for i := 0; onHeader != nil && i < len(headers); i++ {
		onHeader(headers[i])
	}
	return unit
}

// parseAs is Parse, but stops if the unit turns out to be C23, which has other macros than it was read with.
func parseAs(cfg Config, src Source, log *diag.Log) (unit *Unit, provesC23 bool) {
	preprocessed := cpp.Preprocess(cfg, src, log)
	if preprocessed == nil || log.Failed() {
		return nil, false
	}
	if len(preprocessed.Tokens) == 0 {
		log.Violationf(preprocessed.End, "pedantic", "ISO C has no empty translation units")
	}
	s := &stream{Output: preprocessed, log: log, hidden: map[cpp.Name][]cpp.Token{}, standIns: map[cpp.Name]string{}}
	namesFloatEnvironment := s.defineIntrinsics(&cfg)
	weak, renames := s.readPragmas()
	s.noteSpellings()
	for _, step := range []func(){
		s.respell,
		s.adoptKeywords,
		func() { s.dropUnreachable(weak) },
		s.findTypedefs,
		s.checkChains,
		s.reportExtensions,
		s.simplifyAttributes,
		s.wrapTypeArguments,
		s.separateTypedefs,
		s.placeAttributes,
		s.repairGrammar,
		s.hideNumberRuns,
		s.findStandIns,
	} {
		if step(); !log.Failed() {
			s.applyEdits()
		}
		if log.Failed() || s.provesC23 {
			return nil, s.provesC23
		}
	}
	if unit = s.parse(); unit != nil {
		unit.Weak, unit.Renames, unit.NamesFloatEnvironment = weak, renames, namesFloatEnvironment
	}
	return unit, false
}

// index returns the index in the stream of a token of the tree, or -1 if the token is absent.
func (u *Unit) index(t cc.Token) int { return tokenAt(u.offsets, t.Position().Offset) }

func tokenAt(offsets []int32, offset int) int {
	i, found := slices.BinarySearch(offsets, int32(offset))
	if !found {
		i--
	}
	return i
}

// Pos returns where a token of the tree stands in the source.
func (u *Unit) Pos(t cc.Token) diag.Pos { return u.stream.at(u.index(t)).Pos }

// Spelling returns the text of a literal. Unlike t.SrcStr, it has the true prefix.
func (u *Unit) Spelling(t cc.Token) string {
	if t.Ch == rune(cc.LONGSTRINGLITERAL) || t.Ch == rune(cc.LONGCHARCONST) {
		return u.stream.text(u.index(t))
	}
	return t.SrcStr()
}

// Word returns the usual spelling of the keyword that t stands for.
func (u *Unit) Word(t cc.Token) string { return u.stream.text(u.index(t)) }

// HasOnlyEllipsis reports whether a list of parameters is (...).
func (u *Unit) HasOnlyEllipsis(list *cc.ParameterTypeList) bool {
	return list.Case == cc.ParameterTypeListVar && u.Word(list.Token) == loneEllipsis
}

// Identifier returns the name that a declarator declares, or that stands for a type.
func Identifier(t cc.Token) string { return strings.TrimSuffix(t.SrcStr(), typeSuffix) }

// OperandName returns the name of an operand of an asm statement as the program spells it.
func OperandName(t cc.Token) string { return strings.TrimPrefix(t.SrcStr(), operandPrefix) }

// Dialect returns the version of C that the unit is in.
func (u *Unit) Dialect() cpp.Dialect { return u.stream.Dialect }

// EndsStaticAssertion reports whether a semicolon is that of a static assertion, which the parser leaves by itself.
func (u *Unit) EndsStaticAssertion(semicolon cc.Token) bool {
	s, i := u.stream, u.index(semicolon)
	return s.is(i-1, ")") && s.text(s.partner(i-1)-1) == "_Static_assert"
}

// IsMadeUp reports whether a semicolon of the tree is the parser's own.
func (u *Unit) IsMadeUp(semicolon cc.Token) bool { return !u.stream.is(u.index(semicolon), ";") }

// Pack returns the alignment that #pragma pack sets at a token, or 0.
func (u *Unit) Pack(t cc.Token) int { return u.settingAt(t).pack }

// Visibility returns what #pragma GCC visibility sets at a token, or "".
func (u *Unit) Visibility(t cc.Token) string { return u.settingAt(t).visibility }

// Optimize returns the options that #pragma GCC optimize sets at a token, in order, with spaces between them.
func (u *Unit) Optimize(t cc.Token) string { return u.settingAt(t).optimize }
