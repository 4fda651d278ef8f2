package diag

// A row describes a warning, or a group of warnings. The names and the groups are those of gcc 12.
type row struct {
	name     string
	presence presence
	// groups each turn it on, if their level is over aboveLevel, and alsoNeeds is on too.
	groups     [2]string
	aboveLevel int
	alsoNeeds  string
	// inSystemMacros says that it is given even for a token that a system header's macro supplies.
	inSystemMacros bool
}

// A presence says what becomes of a warning that no flag asks for.
type presence uint8

const (
	hidden presence = iota
	shown
	pedantic // hidden, unless it is a violation and -pedantic is given
)

var table = [...]row{
	{name: "all"},
	{name: "extra"},
	{name: "unused", groups: [2]string{"all"}},

	{name: "attribute-warning", presence: shown, inSystemMacros: true},
	{name: "attributes", presence: shown, inSystemMacros: true},
	{name: "compare-distinct-pointer-types", presence: shown, inSystemMacros: true},
	{name: "cpp", presence: shown, inSystemMacros: true},
	{name: "deprecated", presence: shown},
	{name: "deprecated-declarations", presence: shown, inSystemMacros: true},
	{name: "discarded-array-qualifiers", presence: shown, inSystemMacros: true},
	{name: "discarded-qualifiers", presence: shown, inSystemMacros: true},
	{name: "div-by-zero", presence: shown},
	{name: "endif-labels", presence: shown},
	{name: "excess-initializers", presence: shown, inSystemMacros: true},
	{name: "extra-tokens", presence: shown},
	{name: "implicit-function-declaration", presence: shown, groups: [2]string{"all"}, inSystemMacros: true},
	{name: "implicit-int", presence: shown, groups: [2]string{"all"}},
	{name: "incompatible-pointer-types", presence: shown, inSystemMacros: true},
	{name: "inline", presence: shown},
	{name: "int-conversion", presence: shown, inSystemMacros: true},
	{name: "macro-redefined", presence: shown},
	{name: "multichar", presence: shown},
	{name: "null-character", presence: shown},
	{name: "old-style-declaration", presence: shown},
	{name: "overflow", presence: shown},
	{name: "pragmas", presence: shown},
	{name: "return-type", presence: shown, groups: [2]string{"all"}},
	{name: "shift-count-negative", presence: shown},
	{name: "shift-count-overflow", presence: shown},
	{name: "shift-overflow", presence: shown},
	{name: "switch-outside-range", presence: shown},
	{name: "tentative-definition-array", presence: shown},
	{name: "undefined-internal", presence: shown},
	{name: "unknown-escape-sequence", presence: shown},
	{name: "unused-result", presence: shown, inSystemMacros: true},
	{name: "varargs", presence: shown, inSystemMacros: true},
	{name: "visibility", presence: shown},

	{name: "array-bounds", groups: [2]string{"all"}},
	{name: "format", groups: [2]string{"all"}, inSystemMacros: true},
	{name: "format-extra-args", groups: [2]string{"format"}, inSystemMacros: true},
	{name: "format-nonliteral", groups: [2]string{"format"}, aboveLevel: 1},
	{name: "format-security", groups: [2]string{"format"}, aboveLevel: 1},
	{name: "implicit-fallthrough", groups: [2]string{"extra"}},
	{name: "maybe-uninitialized", groups: [2]string{"uninitialized"}},
	{name: "parentheses", groups: [2]string{"all"}},
	{name: "shadow"},
	{name: "shadow=local"},
	{name: "shadow=compatible-local", groups: [2]string{"shadow=local"}},
	{name: "shift-negative-value", groups: [2]string{"extra"}},
	{name: "sign-compare", groups: [2]string{"extra"}},
	{name: "switch", groups: [2]string{"all"}},
	{name: "switch-default"},
	{name: "switch-enum"},
	{name: "uninitialized", groups: [2]string{"all", "extra"}},
	{name: "unused-but-set-parameter", groups: [2]string{"extra"}, alsoNeeds: "unused"},
	{name: "unused-but-set-variable", groups: [2]string{"unused"}},
	{name: "unused-const-variable", groups: [2]string{"unused-variable"}},
	{name: "unused-function", groups: [2]string{"unused"}},
	{name: "unused-label", groups: [2]string{"unused"}},
	{name: "unused-local-typedefs", groups: [2]string{"unused"}},
	{name: "unused-parameter", groups: [2]string{"extra"}, alsoNeeds: "unused"},
	{name: "unused-value", groups: [2]string{"unused"}},
	{name: "unused-variable", groups: [2]string{"unused"}},

	{name: "declaration-after-statement", presence: pedantic},
	{name: "long-long", presence: pedantic},
	{name: "main", presence: pedantic, groups: [2]string{"all"}},
	{name: "overlength-strings", presence: pedantic},
	{name: "pedantic", presence: pedantic},
	{name: "pointer-arith", presence: pedantic},
	{name: "pointer-sign", presence: pedantic, groups: [2]string{"all"}},
	{name: "variadic-macros", presence: pedantic},
	{name: "vla", presence: pedantic},
}

// rowOf returns the row with the given name. If there is none, the row has no name.
func rowOf(name string) row {
	for i := range table {
		if table[i].name == name {
			return table[i]
		}
	}
	return row{presence: shown}
}

// Has reports whether there is a warning or a group that -WFLAG is about.
func Has(flag string) bool {
	names, _ := namedBy(flag)
	return rowOf(names[0]).name != ""
}
