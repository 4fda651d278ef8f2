package driver

import (
	"cmp"
	"fmt"
	"path/filepath"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/cpp"
)

func isHeader(in cmdline.Input) bool { return in.Kind == cmdline.Header }

// hasOnlyHeaders reports whether there is nothing to compile or link.
func (j *job) hasOnlyHeaders() bool {
	return len(j.inputs(isHeader)) > 0 && len(j.inputs(isHeader)) == len(j.inputs(cmdline.Input.IsFile))
}

// precompileHeaders checks the inputs that are headers, and writes their precompiled forms.
// A header among the inputs of a link is only checked.
func (j *job) precompileHeaders() error {
	headers := j.inputs(isHeader)
	if len(headers) == 0 {
		return nil
	}
	if _, err := j.translate(headers); err != nil || j.Stage == cmdline.Executable && !j.hasOnlyHeaders() {
		return err
	}
	for _, in := range headers {
		path, err := filepath.Abs(in.Text)
		if err != nil {
			return err
		}
		data, ok := cpp.Precompiled(path)
		if !ok {
			return fmt.Errorf("%s cannot be precompiled, since #include cannot name it", in.Text)
		}
		if err := j.write(cmp.Or(j.Output, in.Text+cpp.PrecompiledSuffix), data); err != nil {
			return err
		}
	}
	return nil
}
