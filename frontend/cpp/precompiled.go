package cpp

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"

	"minicc/frontend/diag"
)

// Reading a header again is quick, so its precompiled form only says where it is. That is needed
// all the same: a build may put the folder of x.h.gch on the search path, and not that of x.h.

// PrecompiledSuffix follows the name of a header in that of its precompiled form.
const PrecompiledSuffix = ".gch"

const precompiledMark = "/* minicc precompiled header, version 1 */\n"

// Precompiled returns the precompiled form of the header at an absolute path, if #include can spell that.
func Precompiled(path string) (data []byte, ok bool) {
	return []byte(precompiledMark + `#include "` + path + "\"\n"), !strings.ContainsAny(path, "\"\n")
}

// loadPrecompiled returns the precompiled form of a header in dir, or nil. Those of other compilers do not count.
func (p *preprocessor) loadPrecompiled(dir folder, name string, pos diag.Pos) *file {
	if dir.fs != nil {
		return nil
	}
	f, err := os.Open(filepath.Join(dir.path, name+PrecompiledSuffix))
	if err != nil {
		return nil
	}
	defer f.Close()
	start := make([]byte, len(precompiledMark))
	if _, err := io.ReadFull(f, start); err != nil || !bytes.Equal(start, []byte(precompiledMark)) {
		return nil
	}
	return p.load(dir, name+PrecompiledSuffix, pos)
}

// findPrecompiled is find for a header that is nowhere as itself.
func (p *preprocessor) findPrecompiled(header string, pos diag.Pos) (*file, origin) {
	name, start := header[1:len(header)-1], p.firstAngled
	if header[0] == '"' {
		dir, _ := filepath.Split(p.input.file.path)
		if f := p.loadPrecompiled(folder{fs: p.input.file.fs, path: dir}, name, pos); f != nil {
			return f, p.input.origin
		}
		start = 0
	}
	for i := start; i < len(p.searchPath); i++ {
		if f := p.loadPrecompiled(p.searchPath[i], name, pos); f != nil {
			return f, origin{i, p.searchPath[i].system}
		}
	}
	return nil, origin{}
}
