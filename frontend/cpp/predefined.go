package cpp

import (
	_ "embed"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"minicc/frontend/ctype"
)

//go:embed predefined.h
var commonMacros string

// GCCVersion is the release of gcc whose C minicc compiles, and that it says it is.
const GCCVersion = "12.2.0"

const builtInName = "<built-in>"

// predefine defines the macros of the target and the dialect, then those of the command line.
func (p *preprocessor) predefine() {
	for _, name := range [...]string{"__FILE__", "__LINE__", "__DATE__", "__TIME__", "__TIMESTAMP__", "__COUNTER__",
		"__BASE_FILE__", "__FILE_NAME__", "__INCLUDE_LEVEL__",
		"__has_include", "__has_include_next", "__has_embed", "__has_builtin", "__has_attribute", "__has_c_attribute", "__has_cpp_attribute"} {
		p.setMacro(p.Names.Intern(name), &macro{dynamic: true})
	}
	for _, text := range [...]string{commonMacros, p.cfg.Target.Macros, p.optionMacros()} {
		p.readDirectives(builtInName, text)
	}
	for _, d := range p.cfg.Defines {
		line, _, _ := strings.Cut(d.Text, "\n")
		name, value, hasValue := strings.Cut(line, "=")
		switch {
		case d.Undefine:
			line = "#undef " + line
		case hasValue:
			line = "#define " + name + " " + value
		default:
			line = "#define " + name + " 1"
		}
		p.readDirectives("<command-line>", line)
	}
}

func (p *preprocessor) readDirectives(name, text string) {
	p.open(&file{fileKey: fileKey{path: name}, original: text, spliced: splicedText{text: text}}, origin{}, 0)
	p.run()
}

// optionMacros returns the definitions that depend on the command line.
func (p *preprocessor) optionMacros() string {
	var b strings.Builder
	define := func(condition bool, definitions ...string) {
		for i := 0; condition && i < len(definitions); i++ {
			b.WriteString("#define " + definitions[i] + "\n")
		}
	}
	cfg, year := p.cfg, p.Dialect.Year
	gnu89Inline := cfg.GNU89Inline || year == 1989
	if define(p.isAssembly, "__ASSEMBLER__ 1"); p.isAssembly {
		year = 0
	}
	define(year == 1999, "__STDC_VERSION__ 199901L")
	define(year == 2011, "__STDC_VERSION__ 201112L")
	define(year == 2017, "__STDC_VERSION__ 201710L")
	define(year == 2023, "__STDC_VERSION__ 202311L")
	define(p.Dialect.GNU, "linux 1", "unix 1")
	define(!p.Dialect.GNU, "__STRICT_ANSI__ 1")
	define(gnu89Inline, "__GNUC_GNU_INLINE__ 1")
	define(!gnu89Inline, "__GNUC_STDC_INLINE__ 1")
	define(cfg.Freestanding, "__STDC_HOSTED__ 0")
	define(!cfg.Freestanding, "__STDC_HOSTED__ 1")
	define(cfg.Target.CharKind == ctype.CharU, "__CHAR_UNSIGNED__ 1")
	define(cfg.RoundingMath, "__ROUNDING_MATH__ 1")
	define(cfg.SignallingNaNs, "__SUPPORT_SNAN__ 1")
	define(cfg.FastMath && cfg.FiniteMathOnly && cfg.NoMathErrno && !cfg.TrappingMath, "__FAST_MATH__ 1")
	define(cfg.FiniteMathOnly, "__FINITE_MATH_ONLY__ 1")
	define(!cfg.FiniteMathOnly, "__FINITE_MATH_ONLY__ 0")
	define(cfg.NoMathErrno, "__NO_MATH_ERRNO__ 1")
	define(cfg.Level == "" || cfg.Level == "0" || cfg.NoInline, "__NO_INLINE__ 1")
	define(cfg.Level != "" && cfg.Level != "0", "__OPTIMIZE__ 1")
	define(cfg.Level == "s" || cfg.Level == "z", "__OPTIMIZE_SIZE__ 1")
	define(cfg.FiniteMathOnly, "__GCC_IEC_559 0", "__GCC_IEC_559_COMPLEX 0")
	define(!cfg.FiniteMathOnly, "__GCC_IEC_559 2", "__GCC_IEC_559_COMPLEX 2")
	define(cfg.Exceptions, "__EXCEPTIONS 1")
	define(cfg.PIC || cfg.PIE, "__PIC__ 2", "__pic__ 2")
	define(cfg.PIE && !cfg.PIC, "__PIE__ 2", "__pie__ 2")
	if cfg.Target.WideCharKind == ctype.UShort {
		b.WriteString("#undef __WCHAR_TYPE__\n#undef __WCHAR_MAX__\n#undef __WCHAR_MIN__\n#undef __SIZEOF_WCHAR_T__\n#undef __WCHAR_WIDTH__\n")
		define(true, "__WCHAR_TYPE__ short unsigned int", "__WCHAR_MAX__ 0xffff", "__WCHAR_MIN__ 0", "__SIZEOF_WCHAR_T__ 2", "__WCHAR_WIDTH__ 16")
	}
	for _, name := range cfg.Target.FeatureMacros(cfg.Target.Features) {
		define(true, name+" 1")
	}
	define(!cfg.SystemLibc, "__minicc_runtime__ 1")
	return b.String()
}

// dynamicValue returns what a macro such as __LINE__ stands for at this use.
func (p *preprocessor) dynamicValue(use Token) Token {
	number := func(n int) Token {
		return Token{Kind: Number, flags: use.flags, Name: p.Names.Add(strconv.Itoa(n)), Pos: use.Pos}
	}
	text := func(s string) Token {
		return Token{Kind: String, flags: use.flags, Name: p.Names.Add(quote(s)), Pos: use.Pos}
	}
	file, line := p.log.Line(use.Pos)
	switch p.text(use) {
	case "__FILE__":
		return text(p.cfg.FilePrefixMap.Apply(file))
	case "__FILE_NAME__":
		return text(filepath.Base(file))
	case "__BASE_FILE__":
		return text(p.cfg.FilePrefixMap.Apply(p.main.Name))
	case "__LINE__":
		return number(line)
	case "__INCLUDE_LEVEL__":
		return number(p.input.depth)
	case "__COUNTER__":
		p.counter++
		return number(p.counter - 1)
	case "__DATE__":
		return text(p.buildTime().Format("Jan _2 2006"))
	case "__TIME__":
		return text(p.buildTime().Format(time.TimeOnly))
	case "__TIMESTAMP__":
		return text(p.buildTime().Format(time.ANSIC))
	}
	return number(p.answerQuery(use))
}

// buildTime returns the time of translation, which SOURCE_DATE_EPOCH fixes for reproducible builds.
func (p *preprocessor) buildTime() time.Time {
	if p.started.IsZero() {
		p.started = time.Now()
		if seconds, err := strconv.ParseInt(os.Getenv("SOURCE_DATE_EPOCH"), 10, 64); err == nil {
			p.started = time.Unix(seconds, 0).UTC()
		}
	}
	return p.started
}

// answerQuery reads the operand of __has_include or one of its relatives, and returns the answer.
func (p *preprocessor) answerQuery(query Token) int {
	var operand []Token
	if p.nextIsParenthesis() {
		p.unexpanded()
		operand, _ = p.readArgument(true)
	}
	if len(operand) == 0 {
		p.log.Errorf(query.Pos, "%s needs an operand in parentheses", p.text(query))
		return 0
	}
	if p.text(query) == "__has_embed" {
		return p.hasEmbed(query, operand)
	}
	if operand[0].Kind == Identifier {
		operand = p.expandAll(nil, operand)
	}
	name, isHeader := p.spellHeaderName(operand)
	yes := false
	switch word := p.text(query); word {
	case "__has_builtin":
		yes = p.cfg.HasBuiltin != nil && p.cfg.HasBuiltin(name)
	case "__has_attribute", "__has_c_attribute", "__has_cpp_attribute":
		return p.attributeVersion(name, word != "__has_c_attribute")
	default:
		if !isHeader {
			p.log.Errorf(query.Pos, `%s expects "FILENAME" or <FILENAME>`, word)
			break
		}
		f, _ := p.find(name, word == "__has_include_next", query.Pos)
		yes = f != nil
	}
	return int(truth(yes).bits)
}

// attributeVersion answers __has_c_attribute, or with anySyntax __has_attribute.
func (p *preprocessor) attributeVersion(name string, anySyntax bool) int {
	vendor, attribute, hasVendor := strings.Cut(name, "::")
	if !hasVendor {
		attribute = name
	}
	attribute = strings.Trim(attribute, "_ ")
	switch attribute {
	case "deprecated", "fallthrough", "maybe_unused", "nodiscard", "noreturn", "Noreturn", "reproducible", "unsequenced":
		if !hasVendor && !anySyntax {
			return 202311
		}
	}
	isGNU := strings.Trim(vendor, "_ ") == "gnu" || anySyntax && !hasVendor
	return int(truth(isGNU && p.cfg.HasAttribute != nil && p.cfg.HasAttribute(attribute)).bits)
}
