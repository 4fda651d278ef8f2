package lower

import (
	"slices"
	"strings"

	"minicc/mid/il"
)

// This file fits the vectors of a procedure to the registers, which have 16 bytes, and on some processors 32 too.
//
// A shorter vector becomes the bottom of one of 16 bytes, whose other lanes are arbitrary. One that is
// too long becomes two. Afterwards no conversion changes the width of its lanes, and the operands of
// a Shuffle have the type of its result, unless it takes a half of a vector or joins two halves.
//
//	let y = sext.i32x8(x) in            let lo = widens.i32x4(x, 0) in let hi = widens.i32x4(x, 1) in
//	store(p, y)                   =>    store(p, lo); store(p + 16, hi)

// shortRegister is the size of the vector registers that every target has.
const shortRegister = 16

// A fitter replaces each vector by its parts.
type fitter struct {
	*Expander
	widest int64
	parts  map[il.Value][]il.Value
}

func (e *Expander) fitVectors() {
	isUnusual := func(v il.ValueInfo) bool { return v.Type.IsVector() && v.Type.Size() != shortRegister }
	if !slices.ContainsFunc(e.Values, isUnusual) {
		return
	}
	f := &fitter{e, int64(e.m.target.Features().VectorRegisterBytes), map[il.Value][]il.Value{}}
	for _, b := range e.Blocks {
		b.Params = f.rebind(b.Params)
	}
	for _, b := range e.Blocks {
		lets := b.Lets
		e.Block, b.Lets = b, nil
		for _, l := range lets {
			e.Line = l.Pos
			f.let(l)
		}
		b.Term.Args = f.allParts(b.Term.Args)
		for i := range b.Succs {
			b.Succs[i].Args = f.allParts(b.Succs[i].Args)
		}
	}
}

// partType returns the type of the parts of a t, and their number.
func (f *fitter) partType(t il.Type) (il.Type, int) {
	if !t.IsVector() || t.Size() == f.widest {
		return t, 1
	}
	return t.Resized(shortRegister), int(max(t.Size()/shortRegister, 1))
}

// rebind returns variables for the parts of those that are bound.
func (f *fitter) rebind(bound []il.Value) (all []il.Value) {
	for _, v := range bound {
		if t, n := f.partType(f.TypeOf(v)); t != f.TypeOf(v) {
			for range n {
				f.parts[v] = append(f.parts[v], f.NewVar(t, f.Values[v].Name))
			}
		}
		all = append(all, f.partsOf(v)...)
	}
	return all
}

func (f *fitter) partsOf(v il.Value) []il.Value {
	if parts := f.parts[v]; parts != nil {
		return parts
	}
	info := f.Values[v]
	switch t, n := f.partType(info.Type); {
	case t == info.Type:
		return []il.Value{v}
	case !info.HasBytes():
		return slices.Repeat([]il.Value{f.Undef(t)}, n)
	case n == 1:
		return []il.Value{f.FromBytes(t, strings.Repeat(info.Bytes(), int(t.Size()/info.Type.Size())))}
	}
	return f.Halves(v)
}

func (f *fitter) allParts(values []il.Value) (all []il.Value) {
	for _, v := range values {
		all = append(all, f.partsOf(v)...)
	}
	return all
}

func (f *fitter) let(l *il.Let) {
	misfits := func(v il.Value) bool { t, _ := f.partType(f.TypeOf(v)); return t != f.TypeOf(v) }
	switch {
	case l.Op == il.Shuffle:
		f.parts[l.Dst()] = f.shuffle(l)
	case l.Op.Info().Shape == il.Convert && l.Op != il.Bitcast && l.Type.IsVector():
		f.parts[l.Dst()] = f.convert(l)
	case !slices.ContainsFunc(l.Args, misfits) && !slices.ContainsFunc(l.Outs, misfits), l.Op == il.Barrier:
		l.Args = f.allParts(l.Args)
		f.Append(l)
	case l.Op.Is(il.Assembles):
		f.asm(l)
	case l.Op == il.Store:
		f.store(l)
	case l.Op == il.Load:
		f.parts[l.Dst()] = f.load(l)
	case l.Op == il.Bitcast && !(l.Type.IsVector() && f.TypeOf(l.Args[0]).IsVector()):
		f.parts[l.Dst()] = []il.Value{f.bitcastScalar(l.Type, l.Args[0])}
	case l.Op.Is(il.Partial) || l.Mem.Volatile && l.Type.Size() < shortRegister: // the other lanes must not trap
		f.parts[l.Dst()] = f.laneByLane(l)
	default:
		part, _ := f.partType(l.Type)
		f.parts[l.Dst()] = f.inParts(l, part, f.partsOf)
	}
}

// inParts does l on the parts of its operands. It returns those of the result, which have the type t.
func (e *Expander) inParts(l *il.Let, t il.Type, partsOf func(il.Value) []il.Value) []il.Value {
	x := l.Args[0]
	switch l.Op {
	case il.Lane, il.SetLane:
		parts := slices.Clone(partsOf(x))
		lanes, i := e.TypeOf(parts[0]).Lanes(), int(e.Values[l.Args[1]].Bits)
		if l.Op == il.Lane {
			return []il.Value{e.Lane(parts[i/lanes], i%lanes)}
		}
		parts[i/lanes] = e.SetLane(parts[i/lanes], i%lanes, partsOf(l.Args[2])[0])
		return parts
	case il.Splat:
		return slices.Repeat([]il.Value{e.Op(il.Splat, t, partsOf(x)[0])}, max(1, l.Type.Lanes()/t.Lanes()))
	case il.Permute:
		return e.permuteParts(l.Type, partsOf(x), partsOf(l.Args[1]))
	}
	operands, results := make([][]il.Value, len(l.Args)), make([]il.Value, max(1, l.Type.Lanes()/t.Lanes()))
	for j, v := range l.Args {
		operands[j] = partsOf(v)
	}
	for i := range results {
		args := make([]il.Value, len(operands))
		for j, parts := range operands {
			args[j] = parts[i%len(parts)]
		}
		results[i] = e.like(l, l.Op, t, args...)
	}
	return results
}

// like is Op for a let that does some of the work of l.
func (e *Expander) like(l *il.Let, op il.Op, t il.Type, args ...il.Value) il.Value {
	v := e.Op(op, t, args...)
	made := e.Def(v)
	made.Cond, made.Mem.Volatile = l.Cond, l.Mem.Volatile && (t.Elem().IsFloat() || e.TypeOf(args[0]).Elem().IsFloat())
	return v
}

// permuteParts does a Permute of the type t.
func (e *Expander) permuteParts(t il.Type, from, indices []il.Value) (results []il.Value) {
	for _, m := range indices {
		if len(from) == 1 {
			return []il.Value{e.Binary(il.Permute, from[0], e.BinaryInt(il.And, m, int64(t.Lanes()-1)))}
		}
		isLow := e.Compare(il.Eq, e.BinaryInt(il.And, m, int64(t.Lanes()/2)), e.Lanes(e.TypeOf(m), 0))
		results = append(results, e.Select(isLow, e.Binary(il.Permute, from[0], m), e.Binary(il.Permute, from[1], m)))
	}
	return results
}

func (f *fitter) laneByLane(l *il.Let) []il.Value {
	t, n := f.partType(l.Type)
	results := slices.Repeat([]il.Value{f.Undef(t)}, n)
	for i := range l.Type.Lanes() {
		v := f.onLane(l, func(operand il.Value) il.Value {
			parts := f.partsOf(operand)
			if lanes := f.TypeOf(parts[0]).Lanes(); lanes > 1 {
				return f.Lane(parts[i/lanes], i%lanes)
			}
			return parts[0]
		})
		results[i/t.Lanes()] = f.SetLane(results[i/t.Lanes()], i%t.Lanes(), v)
	}
	return results
}

// carrier returns the scalar type that moves a short vector most cheaply.
func carrier(t il.Type) il.Type { return [...]il.Type{2: il.I16, 4: il.F32, 8: il.F64}[t.Size()] }

// fromScalar returns a t that starts with the bytes of x.
func (f *fitter) fromScalar(t il.Type, x il.Value) il.Value {
	return f.Bitcast(t, f.SetLane(f.Undef(f.TypeOf(x).Resized(t.Size())), 0, x))
}

// toScalar returns the t with which the vector x starts.
func (f *fitter) toScalar(t il.Type, x il.Value) il.Value {
	return f.Lane(f.Bitcast(t.Resized(shortRegister), x), 0)
}

func (f *fitter) bitcastScalar(t il.Type, x il.Value) il.Value {
	if t.IsVector() {
		return f.fromScalar(t.Resized(shortRegister), f.partsOf(x)[0])
	}
	return f.toScalar(t, f.partsOf(x)[0])
}

func (f *fitter) load(l *il.Let) []il.Value {
	t, n := f.partType(l.Type)
	address := f.partsOf(l.Args[0])[0]
	if n == 1 {
		return []il.Value{f.fromScalar(t, f.Load(carrier(l.Type), address, l.Mem))}
	}
	return []il.Value{f.Load(t, address, l.Mem), f.Load(t, f.Offset(address, shortRegister), l.Mem)}
}

func (f *fitter) store(l *il.Let) {
	address := f.partsOf(l.Args[0])[0]
	for i, part := range f.partsOf(l.Args[1]) {
		if l.Type.Size() < shortRegister {
			part = f.toScalar(carrier(l.Type), part)
		}
		f.Store(f.Offset(address, int64(i)*shortRegister), part, l.Mem)
	}
}

// asm gives the template whole registers.
func (f *fitter) asm(l *il.Let) {
	code := *f.AssemblyOf(l)
	code.Operands = slices.Clone(code.Operands)
	for i, o := range code.Operands {
		if t, n := f.partType(o.Type); n > 1 && !o.IsAddress() {
			panic(&Refusal{l.Pos, "an operand of asm is a vector of 32 bytes, which no register of this function can hold"})
		} else if !o.IsAddress() {
			code.Operands[i].Type = t
		}
	}
	outs := f.rebind(l.Outs)
	l.Args, l.Outs = f.allParts(l.Args), nil
	l.Args[0] = f.Code(il.NewCode(&code))
	for _, v := range outs {
		f.Bind(l, v)
	}
	l.Type = f.TypeOf(l.Dst())
	f.Append(l)
}

// convert doubles or halves the width of the lanes step by step, and goes between integers and floats at one width.
func (f *fitter) convert(l *il.Let) []il.Value {
	t, parts := f.TypeOf(l.Args[0]), f.partsOf(l.Args[0])
	from, to := t.Elem(), l.Type.Elem()
	if from == il.I64 && to == il.F32 || l.Mem.Volatile { // the one would be rounded twice
		return f.laneByLane(l)
	}
	widen, cross := il.WidenS, l.Op
	if l.Op == il.ZExt || l.Op == il.UToF {
		widen = il.WidenU
	}
	if from.Size() != to.Size() && (l.Op == il.UToF || l.Op == il.FToU && to.Size() < from.Size()) { // there is room for a sign
		cross = [...]il.Op{il.UToF: il.SToF, il.FToU: il.FToS}[l.Op]
	}
	// The types of each kind are in the order of their widths.
	for ; t.Bits() < to.Bits(); t = il.Vector(t.Elem()+1, t.Lanes()) {
		parts = f.widened(widen, t, parts)
	}
	if from.IsInt() != to.IsInt() {
		if t = il.MaskType(t); to.IsFloat() {
			t = l.Type
		}
		part, _ := f.partType(t)
		parts = slices.Clone(parts)
		for i, v := range parts {
			parts[i] = f.Op(cross, part, v)
		}
	}
	for ; t.Bits() > to.Bits(); t = il.Vector(t.Elem()-1, t.Lanes()) {
		if f.TypeOf(parts[0]).Size() > shortRegister {
			parts = f.Halves(parts[0])
		}
		parts = []il.Value{f.Op(il.Narrow, (t.Elem() - 1).Resized(shortRegister), parts[0], parts[len(parts)-1])}
	}
	return parts
}

// widened doubles the width of the lanes of a t.
func (f *fitter) widened(op il.Op, t il.Type, parts []il.Value) []il.Value {
	wide, n := f.partType(il.Vector(t.Elem()+1, t.Lanes()))
	x, results := parts[0], make([]il.Value, n)
	if wide.Size() > shortRegister {
		x = f.Join(x, il.None)
	}
	for i := range results {
		results[i] = f.Op(op, wide, x, f.Int(il.I32, int64(i)))
	}
	return results
}

// A laneSource is a lane of a vector, or if that is None, an arbitrary value.
type laneSource struct {
	of   il.Value
	lane int
}

func (f *fitter) shuffle(l *il.Let) []il.Value {
	from, indices := f.TypeOf(l.Args[0]), f.Indices(l)
	operands := [2][]il.Value{f.partsOf(l.Args[0]), f.partsOf(l.Args[1])}
	t, n := f.partType(l.Type)
	isJoined := false
	if source := f.TypeOf(operands[0][0]); source.Size() > t.Size() {
		if operands[0] = f.Halves(operands[0][0]); l.Args[1] != l.Args[0] {
			operands[1] = f.Halves(operands[1][0])
		} else {
			operands[1] = operands[0]
		}
	} else if source.Size() < t.Size() {
		t, n, isJoined = source, 2, true
	}
	results := make([]il.Value, n)
	for i := range results {
		sources := make([]laneSource, t.Lanes())
		for j := range min(len(sources), len(indices)) {
			if index := indices[i*len(sources)+j]; index != il.AnyLane {
				lane := index % from.Lanes()
				sources[j] = laneSource{operands[index/from.Lanes()][lane/t.Lanes()], lane % t.Lanes()}
			}
		}
		results[i] = f.pick(t, sources)
	}
	if isJoined {
		return []il.Value{f.Join(results[0], results[1])}
	}
	return results
}

// pick returns a t with the given lanes of other vectors of that type.
func (e *Expander) pick(t il.Type, lanes []laneSource) il.Value {
	for {
		var vectors []il.Value
		isInPlace := true
		for i, s := range lanes {
			if s.of != il.None && !slices.Contains(vectors, s.of) {
				vectors = append(vectors, s.of)
			}
			isInPlace = isInPlace && (s.of == il.None || s.lane == i)
		}
		if len(vectors) == 0 {
			return e.Undef(t)
		} else if len(vectors) == 1 && isInPlace {
			return vectors[0]
		}
		pair := vectors[:min(2, len(vectors))]
		both := e.Shuffle(pair[0], pair[len(pair)-1], len(lanes), func(i int) int {
			if k := slices.Index(pair, lanes[i].of); k >= 0 {
				return k*len(lanes) + lanes[i].lane
			}
			return il.AnyLane
		})
		for i, s := range lanes {
			if slices.Contains(pair, s.of) {
				lanes[i] = laneSource{both, i}
			}
		}
	}
}

// Halves returns those of a vector of 32 bytes.
func (e *Expander) Halves(v il.Value) []il.Value {
	info, def := e.Values[v], e.DefBy(v, il.Shuffle)
	t := info.Type.Resized(shortRegister)
	switch {
	case info.HasBytes():
		return []il.Value{e.FromBytes(t, info.Bytes()[:shortRegister]), e.FromBytes(t, info.Bytes()[shortRegister:])}
	case def != nil && e.TypeOf(def.Args[0]) == t:
		return slices.Clone(def.Args[:2])
	}
	half := func(first int) il.Value { return e.Shuffle(v, v, t.Lanes(), func(i int) int { return first + i }) }
	return []il.Value{half(0), half(t.Lanes())}
}

// Join undoes Halves. If high is None or undef, the upper half is arbitrary.
func (e *Expander) Join(low, high il.Value) il.Value {
	lanes, isPadded := e.TypeOf(low).Lanes(), high == il.None || e.Values[high].Kind == il.Undef
	if isPadded {
		high = low
	}
	return e.Shuffle(low, high, 2*lanes, func(i int) int {
		if i >= lanes && isPadded {
			return il.AnyLane
		}
		return i
	})
}

// ByHalves does an operation on vectors of 32 bytes as two on their halves. It returns true.
func (e *Expander) ByHalves(l *il.Let) bool {
	t := l.Type.Resized(shortRegister)
	halvesOf := func(v il.Value) []il.Value {
		if !e.TypeOf(v).IsVector() {
			return []il.Value{v}
		}
		return e.Halves(v)
	}
	var halves []il.Value
	switch x := l.Args[0]; l.Op {
	case il.WidenS, il.WidenU:
		x = e.Halves(x)[e.Values[l.Args[1]].Bits]
		halves = []il.Value{e.Op(l.Op, t, x, e.Int(il.I32, 0)), e.Op(l.Op, t, x, e.Int(il.I32, 1))}
	case il.Narrow:
		for _, v := range l.Args {
			halves = append(halves, e.Op(il.Narrow, t, e.Halves(v)...))
		}
	default:
		halves = e.inParts(l, t, halvesOf)
	}
	return e.Replace(l, e.Join(halves[0], halves[1]))
}
