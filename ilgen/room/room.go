// Package room answers __builtin_object_size: how many bytes lie between a pointer and the end of its object.
//
// It takes IL/I with notes of where objects and members begin, and of where the question is asked. Each
// variable on the way from the one to the other gets a shadow, which ordinary lets keep up to date.
//
//	p := @malloc (n);           p := @malloc (n); p_room := n;
//	p := p + 4;          =>     p := p + 4; p_room := p_room - 4;
//	size := ASK (p)             size := max (p_room, 0)
//
// A small function that asks about a parameter, or whose result is asked about, gets a copy that takes
// or gives the shadow too. So the answer follows a pointer through all that may be inlined, and yet no
// pass knows of sizes: the checkers see only arithmetic. An answer that should be a constant goes
// through an il.Overestimate or an il.Underestimate. Nothing is known of a pointer that comes from memory.
package room

import "minicc/mid/il"

// A Measure is one form of the question. Its low bits are the builtin's second argument.
type Measure uint8

// The parts of a Measure.
const (
	OfMember Measure = 1 << iota // up to the end of the innermost member, and not of the whole object
	AtLeast                      // in doubt the answer is too small, and not too large
	Dynamic                      // the answer need not be a constant

	measures = 8
)

// vast stands in a shadow for a room that is not known. It is so far from all sizes that no offset matters.
const vast = 1 << 62

func (m Measure) unknown() int64 {
	if m&AtLeast != 0 {
		return -vast
	}
	return vast
}

// Notes collects what the translation knows of pointers.
type Notes struct {
	// Sizes holds those of the symbols that are objects of a known size.
	Sizes map[*il.Symbol]int64
	// Copiers holds, for each procedure that may be copied, what translates it again under a new symbol.
	Copiers map[*il.Symbol]func() *il.Symbol

	notes map[*il.Let]note
	asked [measures]bool
}

// A note says what a let does besides copying a pointer.
type note struct {
	kind    noteKind
	size    il.Value
	measure Measure // of a question
}

type noteKind uint8

const (
	unnoted noteKind = iota
	startsObject
	startsMember
	leavesMember
	asks
)

// NewNotes returns an empty collection.
func NewNotes() *Notes {
	return &Notes{Sizes: map[*il.Symbol]int64{}, Copiers: map[*il.Symbol]func() *il.Symbol{}, notes: map[*il.Let]note{}}
}

func (n *Notes) noted(b *il.Builder, pointer il.Value, what note) il.Value {
	v := b.Op(il.Copy, il.I64, pointer)
	n.notes[b.Def(v)] = what
	return v
}

// Object returns the pointer, which is to a new object of the given size.
func (n *Notes) Object(b *il.Builder, pointer, size il.Value) il.Value {
	return n.noted(b, pointer, note{kind: startsObject, size: size})
}

// Member returns the pointer, which is to a member of the given size.
func (n *Notes) Member(b *il.Builder, pointer il.Value, size int64) il.Value {
	return n.noted(b, pointer, note{kind: startsMember, size: b.Int(il.I64, size)})
}

// Whole returns the pointer, which is good for the rest of its object.
func (n *Notes) Whole(b *il.Builder, pointer il.Value) il.Value {
	return n.noted(b, pointer, note{kind: leavesMember})
}

// Ask returns a variable that [Notes.Answer] will give the room at the pointer.
func (n *Notes) Ask(b *il.Builder, pointer il.Value, m Measure) il.Value {
	n.asked[m], n.asked[m&^OfMember] = true, true
	n.asked[m&Dynamic] = n.asked[m&Dynamic] || m&OfMember != 0 // a member ends no later than its object
	return n.noted(b, pointer, note{kind: asks, measure: m})
}

// Answer answers all questions in m.
func (n *Notes) Answer(m *il.Module) {
	a := &answerer{Notes: n, demands: map[demandKey]*demand{}, answered: map[*il.Proc]bool{}}
	for measure, isAsked := range n.asked {
		if isAsked {
			a.measures = append(a.measures, Measure(measure))
		}
	}
	if len(a.measures) == 0 {
		return
	}
	for _, p := range m.Procs() { // while the questions are still there
		a.demandOf(p.Sym, false)
	}
	for i := 0; i < len(m.Symbols); i++ { // a copy may bring others
		if p := m.Symbols[i].Proc; p != nil && !a.answered[p] {
			a.answer(p, &demand{})
		}
	}
}

type answerer struct {
	*Notes
	measures []Measure // each shadow has a variable for each
	demands  map[demandKey]*demand
	answered map[*il.Proc]bool
}
