// Package checktest plays a pass for the tests of the checkers: it changes a
// procedure into what a case says, and asks the audit for its verdict.
package checktest

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"minicc/mid/check/audit"
	"minicc/mid/il"
	"minicc/mid/opt/opttest"
)

// Case is the procedure @f once it has been changed.
type Case struct {
	*il.Proc
	Module *il.Module
	// Words are those of the heading's third part, which describe the witness.
	Words []string
	t     *testing.T
}

// Run runs the cases in testdata/*.il. A case is
//
//	== what it shows | the start of the verdict, or the word accepted | words for the witness
//	the module before
//	=>
//	the module after, of which only @f counts
//
// A variable, a slot or a block after is the one before that has its name. A block
// NAME__2 is a copy of NAME, and an unnamed block is found by the edge into it. A let
// has the mark of the old one with the same result, or else the same operation and operands.
//
// A case may instead vary the last whole one, by lines OLD ~> NEW. It then has that one's words, unless it gives its own.
func Run(t *testing.T, witness func(*Case) il.Witness) {
	files, _ := filepath.Glob("testdata/*.il")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		src, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		var whole, words string
		for _, c := range strings.Split("\n"+string(src), "\n== ")[1:] {
			heading, body, _ := strings.Cut(c, "\n")
			parts := append(strings.Split(heading, " | "), "")
			if strings.Contains(body, "~>") {
				body, parts[2] = vary(t, whole, body), cmp.Or(parts[2], words)
			} else {
				whole, words = body, parts[2]
			}
			before, after, _ := strings.Cut(body, "=>")
			t.Run(filepath.Base(file)+"/"+parts[0], func(t *testing.T) {
				c := &Case{Module: opttest.ParseModule(t, before), Words: strings.Fields(parts[2]), t: t}
				c.Proc = c.Module.Lookup("f").Proc
				audit.New().Open(c.Proc)
				c.become(opttest.ParseModule(t, after).Lookup("f").Proc)
				if got := c.verdict(witness(c)); !strings.HasPrefix(got, parts[1]) {
					t.Errorf("got %q, want %q", got, parts[1])
				}
			})
		}
	}
}

func vary(t *testing.T, src, changes string) string {
	for line := range strings.Lines(strings.TrimSpace(changes)) {
		old, now, _ := strings.Cut(line, "~>")
		if old = strings.TrimSpace(old); !strings.Contains(src, old) {
			t.Fatalf("the case before has no %q", old)
		}
		src = strings.ReplaceAll(src, old, strings.TrimSpace(now))
	}
	return src
}

func (c *Case) verdict(w il.Witness) (verdict string) {
	defer func() {
		if cause := recover(); cause != nil {
			verdict = fmt.Sprint(cause)
		}
	}()
	c.Justify(w)
	return "accepted"
}

// Var returns the variable with the name.
func (c *Case) Var(name string) il.Value {
	v := c.find(name)
	if v == il.None {
		c.t.Fatalf("there is no variable %s", name)
	}
	return v
}

func (c *Case) find(name string) il.Value {
	return il.Value(max(0, slices.IndexFunc(c.Values, func(info il.ValueInfo) bool { return name != "" && info.Name == name })))
}

// become gives the procedure the blocks of after.
func (c *Case) become(after *il.Proc) {
	old, values := c.Blocks, make([]il.Value, len(after.Values))
	rename := func(list []il.Value) {
		for i, v := range list {
			if values[v] == il.None {
				values[v] = c.counterpart(after, after.Values[v])
			}
			list[i] = values[v]
		}
	}
	c.Blocks = after.Blocks
	used := map[*il.Let]bool{}
	for _, b := range c.Blocks {
		b.Mark = originOf(b, old)
		rename(b.Params)
		for operands := range b.Operands() {
			rename(operands)
		}
		for l := range b.All() {
			rename(l.Outs)
			adopt(l, old, used)
		}
	}
}

func (c *Case) counterpart(after *il.Proc, info il.ValueInfo) il.Value {
	switch info.Kind {
	case il.Variable:
		if v := c.find(info.Name); v != il.None {
			return v
		}
		return c.NewVar(info.Type, info.Name)
	case il.SymAddr:
		info.Sym = cmp.Or(c.Module.Lookup(info.Sym.Name), info.Sym)
	case il.SlotAddr:
		slot := after.Slots[info.Slot]
		if !slices.Contains(c.Slots, slot) {
			c.Slots = append(c.Slots, slot)
		}
		info.Slot = int32(slices.Index(c.Slots, slot))
	}
	return c.Constant(info)
}

func originOf(b *il.Block, old []*il.Block) il.Mark {
	name, _, _ := strings.Cut(b.Name, "__")
	if b.ID == 0 || name != "" {
		return il.Mark(1 + slices.IndexFunc(old, func(o *il.Block) bool { return o.Name == name && (o.ID == 0) == (b.ID == 0) }))
	}
	if pred := b.Preds[0]; pred.From.Mark != 0 {
		if succs := old[pred.From.Mark-1].Succs; pred.Index < len(succs) && succs[pred.Index].To.Name == "" {
			return succs[pred.Index].To.Mark
		}
	}
	return 0
}

// adopt gives l the mark of its original, and of one that no other let has if there are several.
func adopt(l *il.Let, old []*il.Block, used map[*il.Let]bool) {
	var original *il.Let
	for _, b := range old {
		for o := range b.All() {
			if l.Sig != nil && reflect.DeepEqual(o.Sig, l.Sig) && o.Dst() == l.Dst() && o.Args[0] == l.Args[0] && !used[o] {
				l.Sig = o.Sig
			}
			same := o.Dst() == l.Dst() && (l.Dst() != il.None || o.Op == l.Op && slices.Equal(o.Args, l.Args) && slices.Equal(o.Cases, l.Cases))
			if same && (original == nil || used[original] && !used[o]) {
				original = o
			}
		}
	}
	if original != nil {
		l.Mark, used[original] = original.Mark, true
	}
}
