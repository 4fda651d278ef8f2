package analysis

import "minicc/mid/il"

// Latency estimates the cycles that l takes.
func Latency(p *il.Proc, l *il.Let) int32 {
	switch op := l.Op; {
	case op == il.Trunc || op == il.ZExt || op == il.Copy || op == il.Opaque || op == il.Freeze:
		return 0
	case op == il.Call || op == il.Div || op == il.Sqrt || op.IsDivision():
		return 20
	case op == il.Load:
		return 4
	case op == il.Mul || op == il.MulHiS || op == il.MulHiU || len(l.Args) > 0 && p.TypeOf(l.Args[0]).IsFloat():
		return 3
	}
	return 1
}
