package cmdline

import (
	"slices"
	"strings"
)

// The levels of -g.
const (
	linesOnly = 1
	variables = 2
)

// debugFlag reads a flag of the -g family, given without the "-g". As in gcc, one that names
// a format and no level asks for variables too, and the others only say how to write what is asked for.
func (p *parser) debugFlag(flag string) {
	switch level := strings.TrimPrefix(flag, "gdb"); {
	case level == "0", level == "1", level == "2", level == "3":
		p.debugLevel = int(level[0] - '0')
	case flag == "line-tables-only", flag == "mlt":
		p.debugLevel = linesOnly
	case flag == "dwarf-2", flag == "dwarf-3":
		p.notef("-g%s gives DWARF 4, which is the oldest that minicc writes", flag)
		fallthrough
	case flag == "dwarf-4":
		p.DebugVersion, p.debugLevel = 4, variables
	case flag == "dwarf-5":
		p.DebugVersion, p.debugLevel = 5, variables
	case strings.HasPrefix(flag, "dwarf-"):
		p.failf("-g%s: the versions of DWARF are 2 to 5", flag)
	case level == "", slices.Contains([]string{"dwarf", "full", "used", "lldb", "stabs", "stabs+"}, flag):
		p.debugLevel = variables
	}
}

func (p *parser) settleDebug() {
	p.Debug, p.CPP.Describe = p.debugLevel >= linesOnly, p.debugLevel >= variables
	if len(p.DebugPrefixMap) > 0 {
		p.Lower.DebugName = p.DebugPrefixMap.Apply
	}
}
