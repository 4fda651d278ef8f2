package cgen

// An expressions makes random expressions over some operands.
type expressions struct {
	*generator
	// operand returns a variable, an element or the like, of the kind asked for if there is one.
	operand func(real bool) expr
	// plain keeps to what vector instructions can do.
	plain bool
	// noIdioms is set within an idiom.
	noIdioms bool
}

// of returns an expression that is suited to be stored in the given type.
func (x expressions) of(t scalar, depth int) expr {
	if t.real {
		return x.real(t, depth)
	}
	return x.integer(depth)
}

func (x expressions) integer(depth int) (e expr) {
	if depth <= 0 {
		return x.toInteger(x.operand(!x.plain && x.chance(4)))
	}
	sub := func() expr { return x.integer(depth - 1 - x.IntN(2)) }
	x.choose(
		option{20, func() { e = x.integerOperation(sub(), sub) }},
		option{when(!x.noIdioms, 5), func() { e = x.idiom() }},
		option{3, func() { e = x.cast(pick(x.generator, x.integers...), sub()) }},
		option{1, func() { e = x.negate(sub()) }},
		option{1, func() { e = complement(sub()) }},
		option{2, func() { e = conditional(x.condition(depth-1), sub(), x.orConstant(sub)) }},
		option{2, func() { e = x.extreme(x.integer(0), x.orConstant(func() expr { return x.integer(0) })) }},
		option{1, func() { e = x.absolute(x.integer(depth / 2)) }},
		option{1, func() { e = x.condition(depth - 1) }},
		option{when(!x.plain, 1), func() { e = x.rotate(x.integer(0), x.orConstant(func() expr { return x.integer(0) })) }},
		option{when(!x.plain, 1), func() { e = x.bitBuiltin(sub()) }},
		option{when(!x.plain, 1), func() { e = x.cast(pick(x.generator, boolean, i8, u8, i16, u16, i32, u32, i64, u64), sub()) }},
		option{when(!x.plain && len(x.reals) > 0, 1), func() { e = x.toInteger(x.real(x.reals[0], depth-1)) }},
	)
	return e
}

func (x expressions) integerOperation(a expr, sub func() expr) expr {
	op := x.integerOperator()
	b := x.rightOperand(op, a, sub)
	if !x.plain && x.chance(10) {
		a, b = b, a
	}
	return x.binary(op, a, b)
}

func (x expressions) integerOperator() string {
	op := pick(x.generator, x.operators...)
	if x.plain && (op == "/" || op == "%") && x.chance(85) {
		return "^"
	}
	return op
}

func (x expressions) rightOperand(op string, a expr, sub func() expr) expr {
	switch {
	case (op == "<<" || op == ">>") && (x.chance(60) || x.plain && x.chance(50)):
		return number(x.IntN(pick(x.generator, 4, a.typ.bits, a.typ.promoted().bits)))
	case (op == "/" || op == "%") && x.chance(60):
		return x.constant(a.typ)
	}
	return x.orConstant(sub)
}

func (x expressions) orConstant(other func() expr) expr {
	if x.chance(30) {
		return x.constant(pick(x.generator, x.integers...))
	}
	return other()
}

// real returns a floating-point expression, mostly of type t.
func (x expressions) real(t scalar, depth int) (e expr) {
	if t == longDouble {
		t = f64
	}
	if depth <= 0 {
		if x.chance(15) {
			return x.constant(t)
		}
		if e = x.operand(x.plain || x.chance(90)); !e.typ.real {
			return x.cast(t, e)
		}
		return e
	}
	sub := func() expr { return x.real(t, depth-1-x.IntN(2)) }
	x.choose(
		option{16, func() { e = x.binary(pick(x.generator, "+", "+", "-", "*"), sub(), sub()) }},
		option{2, func() { e = x.binary("/", sub(), sub()) }},
		option{1, func() { e = x.negate(sub()) }},
		option{1, func() { e = x.absolute(x.real(t, 0)) }},
		option{1, func() { e = newExpr(t, span{}, "__builtin_sqrt%s(__builtin_fabs%[1]s(%v))", realSuffix(t), sub()) }},
		option{1, func() { e = x.rounded(t, sub()) }},
		option{1, func() { e = x.extreme(x.real(t, 0), x.real(t, 0)) }},
		option{1, func() { e = conditional(x.condition(depth-1), sub(), sub()) }},
		option{when(!x.plain, 1), func() { e = x.cast(pick(x.generator, f32, f64), sub()) }},
		option{when(!x.plain, 1), func() { e = x.cast(t, x.integer(depth-1)) }},
	)
	return e
}

// condition returns 0 or 1.
func (x expressions) condition(depth int) (e expr) {
	sub := func() expr { return x.integer(depth - 1) }
	x.choose(
		option{6, func() { e = x.compare(sub(), x.orConstant(sub)) }},
		option{2, func() {
			e = truth("(%v %s 0)", x.binary("&", sub(), number(1<<x.IntN(5))), pick(x.generator, "==", "!="))
		}},
		option{when(len(x.reals) > 0, 4), func() { e = x.compare(x.real(x.reals[0], depth-1), x.real(x.reals[0], 0)) }},
		option{when(len(x.reals) > 0, 1), func() { e = x.quietComparison(x.real(x.reals[0], 0), x.real(x.reals[0], 0)) }},
		option{when(!x.plain, 1), func() { e = x.membership() }},
		option{when(depth > 0, 1), func() { e = truth("(!%v)", x.condition(depth-1)) }},
		option{when(depth > 0 && !x.plain, 3), func() {
			e = truth("(%v %s %v)", x.condition(depth-1), pick(x.generator, "&&", "&&", "||", "||", "&", "|"), x.condition(depth-1))
		}},
		option{when(!x.plain, 1), func() {
			v, lo := x.integer(0), x.between(-20, 20)
			e = truth("(%v >= %d && %[1]v < %[3]d)", v, lo, lo+x.IntN(100))
		}},
	)
	return e
}
