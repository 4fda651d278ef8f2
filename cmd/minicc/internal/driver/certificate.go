package driver

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"minicc/backend"
	"minicc/backend/emit"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
)

// A Judge is given the certificate of each module that is compiled, and returns nil if it accepts every step.
type Judge func(certificate []byte) error

// ErrNotCertified is within a Judge's error if it has rejected a step.
var ErrNotCertified = errors.New("not certified")

var errNoCertificate = errors.New("this subcommand makes no code, so there is nothing to certify")

func (j *job) isCertified() bool { return j.Certificate != "" || j.judge != nil }

// checkCertificate refuses a certificate that would be of nothing, or would take the place of another output.
func (j *job) checkCertificate() error {
	if !j.isCertified() {
		return nil
	}
	if len(j.sources()) == 0 || j.Stage == cmdline.Preprocessed || j.Stage == cmdline.Checked {
		return errors.New("nothing is compiled, so there is nothing to certify")
	}
	own, _ := filepath.Abs(j.Certificate)
	others := slices.DeleteFunc(j.outputPaths(), func(path string) bool {
		absolute, _ := filepath.Abs(path)
		return path == "" || absolute != own
	})
	if len(others) > 1 {
		return fmt.Errorf("%s is both the certificate and another output", j.Certificate)
	}
	return nil
}

// runPasses takes m through the table, and keeps the steps for the certificate.
func (j *job) runPasses(compiler *backend.Compiler, m *il.Module) (*emit.Module, error) {
	if j.isCertified() {
		compiler.Certified = func(steps []byte) { j.steps = append(j.steps, steps...) }
	}
	code, err := compiler.Run(m)
	if err == nil && j.judge != nil {
		err, j.judged = j.judge(certificate.File(j.steps[j.judged:])), len(j.steps)
	}
	return code, err
}

func (j *job) writeCertificate() error {
	if j.Certificate == "" {
		return nil
	}
	return j.write(j.Certificate, certificate.File(j.steps))
}
