// Subject has a place for each kind of fault. The test adds a copy of f for each, and prints what they all give.
package main

import "fmt"

type let struct{ Args []int }

func (let) IsAudited() bool  { return false }
func (let) Justify(a, b int) {}
func triple(a, b, c int) int { return 100*a + 10*b + c }

func table(f func(a, b int) int) (results []int) {
	for i := range 16 {
		results = append(results, f(i/4, i%4))
	}
	return results
}

var copies []func(a, b int) int

func main() {
	fmt.Println(table(f))
	for _, mutated := range copies {
		fmt.Println(table(mutated))
	}
}

func f(a, b int) (sum int) {
	l, calls := let{[]int{a, b}}, 0
	next := func() int { calls++; return calls }
	if l.IsAudited() {
		sum = a - b
	}
	l.Justify(a, b)
	if a < b && next() > 0 || a >= 3 {
		sum += triple(a+1, next(), l.Args[0]-b)
	}
	switch {
	case b <= 1:
		var mask uint8 = 1<<a - 1
		sum += int(mask)
	case true:
	}
	return sum + 1000*calls
}
