package amd64

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"minicc/backend/amd64/isa"
	"minicc/mid/il"
)

// A sample is an instruction, with its operands in Intel's order.
type sample struct {
	mnemonic string
	operands []string
}

func (s sample) String() string {
	operands := slices.Clone(s.operands)
	slices.Reverse(operands)
	return s.mnemonic + " " + strings.Join(operands, ", ")
}

// samples returns n instructions for each size of each form.
func samples(n int) (all []sample) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, mnemonic := range slices.Sorted(maps.Keys(isa.Forms())) {
		for _, form := range isa.Forms()[mnemonic] {
			for _, size := range []int64{0, 1, 2, 4, 8} {
				for i := 0; i < n && (size&int64(form.Sizes) != 0 || size == 0 && form.Sizes == 0); i++ {
					s := sampler{random: random, form: &form, size: size, long: i&2 != 0, withoutREX: i%4 == 3 && size != 8 && form.Traits&isa.Wide == 0}
					all = append(all, s.sample(i&1 == 0))
				}
			}
		}
	}
	return all
}

// A sampler chooses the operands for one form.
type sampler struct {
	random           *rand.Rand
	form             *isa.Form
	size             int64
	long, withoutREX bool
	// vectors are the vector registers that are still unused.
	vectors     []int
	sizeIsShown bool
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

func (s *sampler) sample(withSuffix bool) sample {
	result := sample{mnemonic: s.form.Mnemonic}
	s.vectors = s.random.Perm(16)
	for _, want := range s.form.Operands {
		text := s.operand(want)
		if want.Indirect {
			text = "*" + text
		}
		result.operands = append(result.operands, text)
	}
	if s.size != 0 && s.form.Traits&isa.NoSuffix == 0 && (withSuffix || !s.sizeIsShown && s.size != int64(s.form.Sizes)) {
		result.mnemonic += map[int64]string{1: "b", 2: "w", 4: "l", 8: "q"}[s.size]
	}
	return result
}

func (s *sampler) operand(want isa.Operand) string {
	switch {
	case want.Field == isa.Immediate:
		return "$" + s.immediate(want.Size)
	case want.Field == isa.Implied && want.Class == isa.NoRegister:
		return fmt.Sprint("$", want.Number)
	case want.Field == isa.Relative && want.Size == 'b':
		return pick(s.random, []string{".", ".-125", ".+129"})
	case want.Field == isa.Relative:
		return pick(s.random, []string{".-126", ".-127", ".+129", ".+130", "x", "x@PLT"})
	case want.Field == isa.Absolute:
		return pick(s.random, []string{"0x123456789a", "%fs:0x80000000"})
	case want.Field == isa.Source:
		return pick(s.random, []string{"(%rsi)", "%ds:(%rsi)", "%fs:(%rsi)"})
	case want.Field == isa.Destination:
		return pick(s.random, []string{"(%rdi)", "%es:(%rdi)"})
	case want.Field == isa.VectorIndex:
		return fmt.Sprintf(pick(s.random, []string{"(%%rax,%s,4)", "-8(%%r13,%s,8)", "x(,%s,1)", "(%%rsp,%s)"}), s.vector(want.Size))
	case want.Memory && (want.Class == isa.NoRegister || s.random.IntN(2) == 0):
		return s.address()
	}
	return s.register(want)
}

func (s *sampler) register(want isa.Operand) string {
	number := func(count int) int {
		if want.Field == isa.Implied {
			return int(want.Number)
		}
		return s.random.IntN(count)
	}
	switch want.Class {
	case isa.Vector:
		if want.Field == isa.Implied {
			return "%xmm0"
		}
		return s.vector(want.Size)
	case isa.Multimedia:
		return fmt.Sprintf("%%mm%d", number(8))
	case isa.X87:
		return fmt.Sprintf("%%st(%d)", number(8))
	case isa.Segment:
		return "%" + segmentNames[number(6)]
	case isa.Control:
		return fmt.Sprintf("%%cr%d", number(16))
	case isa.Debug:
		return fmt.Sprintf("%%dr%d", number(8))
	}
	s.sizeIsShown = s.sizeIsShown || want.Size == 'v'
	size := map[byte]int64{'b': 1, 'w': 2, 'd': 4, 'q': 8, 'v': s.size, 'e': 4 << s.random.IntN(2)}[want.Size]
	switch {
	case s.withoutREX && size == 1:
		return "%" + []string{"al", "cl", "dl", "bl", "ah", "ch", "dh", "bh"}[number(8)]
	case s.withoutREX:
		return "%" + registerName(il.Location(number(8)), size)
	}
	return "%" + registerName(il.Location(number(16)), size)
}

func (s *sampler) vector(size byte) string {
	n := s.vectors[0]
	if s.vectors = s.vectors[1:]; size == 'y' || size == 'x' && s.long {
		return fmt.Sprintf("%%ymm%d", n)
	}
	return fmt.Sprintf("%%xmm%d", n)
}

func (s *sampler) address() string {
	bases := []string{"", "(%rax)", "(%rsp)", "(%rbp)", "(%rip)", "(%rbp,%rcx)", "(,%rbp,8)", "(%edx,%esi,2)"}
	if !s.withoutREX {
		bases = append(bases, "(%r12)", "(%r13)", "(%rsp,%r12,2)", "(%r13,%r9,4)", "(%r15,%rdi,8)")
	}
	segment := pick(s.random, []string{"", "", "", "", "", "", "%fs:", "%gs:", "%ds:", "%ss:"})
	return segment + pick(s.random, []string{"0", "0", "127", "128", "-128", "-129", "0x7fffffff", "-0x80000000", "x+8"}) + pick(s.random, bases)
}

func (s *sampler) immediate(letter byte) string {
	edges := []string{"0", "1", "127", "-128"}
	switch size := width(letter, s.size); {
	case letter == 's':
		edges = append(edges, fmt.Sprint(uint64(1)<<(8*s.size)-128))
	case letter == 'b':
		edges = []string{"0", "1", "3", "127", "255"}
	case size == 8:
		edges = append(edges, "0x80000000", "-0x80000001", "0xffffffffffffffff", "x")
	case s.size == 8 && size == 4:
		edges = append(edges, "128", "-129", "0x7fffffff", "-0x80000000", "x-1")
	default:
		edges = append(edges, "128", fmt.Sprint(1<<(8*size)-1), fmt.Sprint(-1<<(8*size-1)), "x-1")
	}
	return pick(s.random, edges)
}
