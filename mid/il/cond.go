package il

// Cond is the relation that a comparison tests. The order of the relations means nothing.
type Cond uint8

// The relations on integers, then those on floats. A NaN makes FEq, FLt, FLe,
// FGt, FGe and Ordered false, and so makes their negations true.
const (
	Eq Cond = iota + 1
	Ne
	LtS
	GeS
	GtS
	LeS
	LtU
	GeU
	GtU
	LeU

	FEq
	FNe
	FLt
	FNotLt
	FGt
	FNotGt
	FLe
	FNotLe
	FGe
	FNotGe
	Ordered
	Unordered

	// NumConds bounds the relations. The zero Cond is none of them.
	NumConds
)

// Outcomes is a set of the ways in which two values can compare.
type Outcomes uint8

// The outcomes. Only a NaN is Incomparable.
const (
	Less Outcomes = 1 << iota
	Equal
	Greater
	Incomparable
)

// reading is how a relation reads its operands.
type reading uint8

const (
	asBits reading = iota
	asSigned
	asUnsigned
	asFloats
)

var conds = [NumConds]struct {
	name             string
	reads            reading
	holdsFor         Outcomes
	negated, swapped Cond
}{
	Eq:  {"eq", asBits, Equal, Ne, Eq},
	Ne:  {"ne", asBits, Less | Greater, Eq, Ne},
	LtS: {"lts", asSigned, Less, GeS, GtS},
	GeS: {"ges", asSigned, Greater | Equal, LtS, LeS},
	GtS: {"gts", asSigned, Greater, LeS, LtS},
	LeS: {"les", asSigned, Less | Equal, GtS, GeS},
	LtU: {"ltu", asUnsigned, Less, GeU, GtU},
	GeU: {"geu", asUnsigned, Greater | Equal, LtU, LeU},
	GtU: {"gtu", asUnsigned, Greater, LeU, LtU},
	LeU: {"leu", asUnsigned, Less | Equal, GtU, GeU},

	FEq:       {"feq", asFloats, Equal, FNe, FEq},
	FNe:       {"fne", asFloats, Less | Greater | Incomparable, FEq, FNe},
	FLt:       {"flt", asFloats, Less, FNotLt, FGt},
	FNotLt:    {"fnlt", asFloats, Greater | Equal | Incomparable, FLt, FNotGt},
	FGt:       {"fgt", asFloats, Greater, FNotGt, FLt},
	FNotGt:    {"fngt", asFloats, Less | Equal | Incomparable, FGt, FNotLt},
	FLe:       {"fle", asFloats, Less | Equal, FNotLe, FGe},
	FNotLe:    {"fnle", asFloats, Greater | Incomparable, FLe, FNotGe},
	FGe:       {"fge", asFloats, Greater | Equal, FNotGe, FLe},
	FNotGe:    {"fnge", asFloats, Less | Incomparable, FGe, FNotLe},
	Ordered:   {"ord", asFloats, Less | Equal | Greater, Unordered, Ordered},
	Unordered: {"unord", asFloats, Incomparable, Ordered, Unordered},
}

// CondsOn returns the relations on values of the type t.
func CondsOn(t Type) (list []Cond) {
	for c := range NumConds {
		if c != 0 && c.IsFloat() == t.Elem().IsFloat() {
			list = append(list, c)
		}
	}
	return list
}

// Outcomes returns those for which c holds.
func (c Cond) Outcomes() Outcomes { return conds[c].holdsFor }

// Negated returns the relation that holds exactly when c does not.
func (c Cond) Negated() Cond { return conds[c].negated }

// Swapped returns the relation that holds of y and x when c holds of x and y.
func (c Cond) Swapped() Cond { return conds[c].swapped }

// WithSign returns the signed or the unsigned relation that orders integers as c does. Any other c stays.
func (c Cond) WithSign(signed bool) Cond {
	for _, pair := range [...][2]Cond{{LtS, LtU}, {LeS, LeU}, {GtS, GtU}, {GeS, GeU}} {
		if signed && c == pair[1] {
			return pair[0]
		} else if !signed && c == pair[0] {
			return pair[1]
		}
	}
	return c
}

// IsEquality reports whether c is Eq or Ne.
func (c Cond) IsEquality() bool { return c == Eq || c == Ne }

// IsSigned reports whether c orders integers with a sign.
func (c Cond) IsSigned() bool { return conds[c].reads == asSigned }

// IsUnsigned reports whether c orders integers without a sign.
func (c Cond) IsUnsigned() bool { return conds[c].reads == asUnsigned }

// IsFloat reports whether c relates floating-point values.
func (c Cond) IsFloat() bool { return conds[c].reads == asFloats }

func (c Cond) String() string { return conds[c].name }

// Signals reports whether c orders floats, so that a NaN raises the exception for an invalid operation.
func (c Cond) Signals() bool {
	return c.IsFloat() && c != FEq && c != FNe && c != Ordered && c != Unordered
}

// Extremum returns the operation that is "x c y ? x : y", or Invalid.
func (c Cond) Extremum() Op {
	return [NumConds]Op{LtS: MinS, LeS: MinS, GtS: MaxS, GeS: MaxS, LtU: MinU, LeU: MinU, GtU: MaxU, GeU: MaxU, FLt: Min, FGt: Max}[c]
}

// Truth returns the number that a comparison gives for b.
func Truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// Relation says that X stands in Cond to Y.
type Relation struct {
	Cond Cond
	X, Y Value
}

// Relation returns what the Cmp l tests.
func (l *Let) Relation() Relation { return Relation{l.Cond, l.Args[0], l.Args[1]} }

// Negated returns the relation that holds exactly when r does not.
func (r Relation) Negated() Relation { return Relation{r.Cond.Negated(), r.X, r.Y} }

// Swapped returns the same relation with its operands the other way round.
func (r Relation) Swapped() Relation { return Relation{r.Cond.Swapped(), r.Y, r.X} }

// RelationOn returns what holds when control takes an edge of an If, in a procedure that is renamed apart.
func (p *Proc) RelationOn(edge Pred) (r Relation, ok bool) {
	term := edge.From.Term
	if term.Op != If {
		return r, false
	}
	if c := term.Args[0]; p.DefBy(c, Cmp) != nil {
		r = p.Def(c).Relation()
	} else {
		r = Relation{Ne, c, p.Int(p.TypeOf(c), 0)}
	}
	if edge.Index == 1 {
		return r.Negated(), true
	}
	return r, true
}
