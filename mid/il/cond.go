package il

// Cond is the relation that a comparison tests. Each stands beside its negation.
type Cond uint8

// The relations on integers, then those on floats. A NaN makes FEq, FLt, FLe,
// FGt, FGe and Ordered false, and so makes their negations true.
const (
	Eq Cond = iota + 2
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

var conds = [NumConds]struct {
	name    string
	swapped Cond
}{
	Eq: {"eq", Eq}, Ne: {"ne", Ne},
	LtS: {"lts", GtS}, GeS: {"ges", LeS}, GtS: {"gts", LtS}, LeS: {"les", GeS},
	LtU: {"ltu", GtU}, GeU: {"geu", LeU}, GtU: {"gtu", LtU}, LeU: {"leu", GeU},
	FEq: {"feq", FEq}, FNe: {"fne", FNe},
	FLt: {"flt", FGt}, FNotLt: {"fnlt", FNotGt}, FGt: {"fgt", FLt}, FNotGt: {"fngt", FNotLt},
	FLe: {"fle", FGe}, FNotLe: {"fnle", FNotGe}, FGe: {"fge", FLe}, FNotGe: {"fnge", FNotLe},
	Ordered: {"ord", Ordered}, Unordered: {"unord", Unordered},
}

// Negated returns the relation that holds exactly when c does not.
func (c Cond) Negated() Cond { return c ^ 1 }

// Swapped returns the relation that holds of y and x when c holds of x and y.
func (c Cond) Swapped() Cond { return conds[c].swapped }

// IsSigned reports whether c orders integers with a sign.
func (c Cond) IsSigned() bool { return LtS <= c && c <= LeS }

// IsUnsigned reports whether c orders integers without a sign.
func (c Cond) IsUnsigned() bool { return LtU <= c && c <= LeU }

// IsFloat reports whether c relates floating-point values.
func (c Cond) IsFloat() bool { return c >= FEq }

func (c Cond) String() string { return conds[c].name }

// Signals reports whether c orders floats, so that a NaN raises the exception for an invalid operation.
func (c Cond) Signals() bool {
	return c.IsFloat() && c != FEq && c != FNe && c != Ordered && c != Unordered
}

// IsEquality reports whether c is Eq or Ne.
func (c Cond) IsEquality() bool { return c == Eq || c == Ne }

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
