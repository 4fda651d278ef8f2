package asm

import (
	"math"
	"strings"
)

// run assembles statements.
func (a *assembler) run(statements []statement) {
	if a.depth++; a.depth > maxDepth {
		a.failf("%w: macros or included files are nested too deeply", ErrLimit)
	}
	for len(statements) > 0 && !a.exiting && a.spend(1+int64(len(statements[0].text))/16) {
		if a.macroDepth == 0 { // a fault in a macro is reported where that is used
			a.pos = statements[0].pos
		}
		statements = a.statement(statements[0].text, statements[1:])
	}
	a.depth--
}

// cutLabel splits text after the label with which it starts.
func cutLabel(text string) (label, rest string, ok bool) {
	label, rest = cutSymbol(text)
	if rest, ok = strings.CutPrefix(trim(rest), ":"); !ok || label == "" {
		return "", text, false
	}
	return label, trim(rest), true
}

// cutMnemonic splits a statement without labels into its first word, in lower case, and the rest.
func cutMnemonic(text string) (mnemonic, operands string) {
	mnemonic, operands = cutName(text)
	return strings.ToLower(mnemonic), trim(operands)
}

// statement assembles text, and returns those of the following statements that are not part of it.
func (a *assembler) statement(text string, following []statement) []statement {
	for label, rest, ok := cutLabel(text); ok; label, rest, ok = cutLabel(text) {
		if text = rest; !a.isSkipping() {
			a.label(label)
		}
	}
	name, operands := cutMnemonic(text)
	if text == "" || text[0] == '#' || a.conditional(name, operands) || a.isSkipping() {
		return following
	}
	if value, isAssignment := strings.CutPrefix(operands, "="); isAssignment && name != "" {
		symbol, _ := cutName(text)
		a.assign(symbol, trim(strings.TrimPrefix(value, "=")))
		return following
	}
	switch name {
	case ".macro":
		body, rest := a.cutBlock(name, following)
		a.defineMacro(operands, body)
		return rest
	case ".rept", ".rep", ".irp", ".irpc":
		body, rest := a.cutBlock(name, following)
		a.repeat(name, operands, body)
		return rest
	case ".end":
		a.exiting, a.needsContext = true, true
	default:
		a.operation(name, operands)
	}
	return following
}

// operation assembles a directive, the use of a macro, or an instruction.
func (a *assembler) operation(name, operands string) {
	if strings.HasPrefix(name, ".") && a.directive(name, operands) {
		return
	}
	if m := a.macros[name]; m != nil {
		a.expand(m, operands)
	} else {
		a.check(a.parser.Instruction(name, operands))
	}
}

// directive obeys a directive, and reports whether it is one that all machines have.
func (a *assembler) directive(name, operands string) bool {
	if a.dataDirective(name, operands) {
		return true
	}
	known := a.frameDirective(name, operands) || a.lineDirective(name, operands) || a.placeDirective(name, operands) ||
		a.symbolDirective(name, operands) || a.sectionDirective(name, operands) || a.otherDirective(name, operands)
	a.needsContext = a.needsContext || known
	return known
}

func (a *assembler) otherDirective(name, operands string) bool {
	switch name {
	case ".include":
		file := a.stringOperand(operands)
		text := a.readFile(file)
		if !a.included[file] { // only the first time, so that a file cannot pay for including itself
			a.left.work += 4 * int64(len(text))
			put(&a.included, file, true)
		}
		if a.spend(int64(len(text)) / 16) {
			a.run(a.scan(string(text), Position{file, 1}))
		}
	case ".purgem":
		delete(a.macros, strings.ToLower(operands))
	case ".exitm":
		if a.exiting = true; a.macroDepth == 0 {
			a.failf("'.exitm' is outside any macro")
		}
	case ".endm", ".endr":
		a.failf("'%s' ends nothing", name)
	case ".err", ".error", ".abort":
		a.failf("%s", a.message(name, operands))
	case ".warning", ".print":
		a.Warnf("%s", a.message(name, operands))
	case ".reloc":
		a.explicitReloc(a.operands(operands, 2, 3))
	case ".noaltmacro", ".extern", ".addrsig", ".addrsig_sym", // what holds anyway, or only permits something
		".list", ".nolist", ".title", ".sbttl", ".psize", ".eject": // for printed listings
	default:
		return false
	}
	return true
}

func (a *assembler) message(directive, operands string) string {
	if operands == "" {
		return "the text has '" + directive + "'"
	}
	return a.stringOperand(operands)
}

func (a *assembler) readFile(name string) []byte {
	if a.options.Read == nil {
		a.failf("cannot read %s here", name)
	}
	if !a.spend(100) {
		return nil
	}
	data, err := a.options.Read(name)
	a.check(err)
	return data
}

// operands splits text, and returns just most parts. Those that are missing are empty.
func (a *assembler) operands(text string, least, most int) []string {
	parts := SplitOperands(text)
	if len(parts) < least {
		a.failf("an operand is missing")
	} else if len(parts) > most {
		a.failf("'%s' is one operand too many", parts[most])
	}
	return append(parts, make([]string, most)...)[:most]
}

func (a *assembler) expr(text string) Expr {
	e, err := a.Expr(text)
	a.check(err)
	return e
}

// constant returns the value of an expression that must be known where it stands.
func (a *assembler) constant(text string) int64 {
	return a.bounded(text, 0, math.MinInt64, math.MaxInt64)
}

// bounded is constant for a value that has limits, and that stands for missing if the text is empty or wrong.
func (a *assembler) bounded(text string, missing, least, most int64) int64 {
	if text == "" {
		return missing
	}
	e := a.expr(text)
	n, ok := e.Constant()
	switch {
	case !ok || e.Modifier != "":
		a.failf("the value of '%s' must be a number that is known here", text)
	case n < least || n > most:
		a.failf("%d is not between %d and %d", n, least, most)
	}
	if a.err != nil {
		return missing
	}
	return n
}

func (a *assembler) stringOperand(text string) string {
	value, rest, ok := cutString(text)
	if !ok || rest != "" {
		a.failf("expected a string, not '%s'", text)
	}
	return value
}

func (a *assembler) nameOperand(text string) string {
	name, rest := cutSymbol(text)
	if name == "" || rest != "" || isDigit(text[0]) || strings.Contains(name, "\x00") {
		a.failf("expected a name, not '%s'", text)
	}
	return name
}

// put adds to a map that may not have been made yet.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}
