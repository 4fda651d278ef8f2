package compare

import (
	"encoding/json"
	"io"
	"math"
	"slices"
)

// A report is the result of a session. Its JSON form is part of the command's interface.
type report struct {
	Target    string     `json:"target"`
	Emulator  string     `json:"emulator,omitempty"` // if set, the run times are emulated
	Clock     string     `json:"clock,omitempty"`    // "wall" or "cpu": the times that ratios use
	Compilers []compiler `json:"compilers"`          // minicc, then the references
	Programs  []row      `json:"programs"`
	Agreed    int        `json:"agreed"`
	Means     []mean     `json:"geometric_means,omitempty"` // for each reference
}

// ratios are minicc's figures divided by a reference's. Times are medians.
type ratios struct {
	Run     float64 `json:"run"`
	Compile float64 `json:"compile"`
	Size    float64 `json:"size"`
	// Spread is half the interquartile range of the rounds' own run time ratios, as a fraction
	// of their median.
	Spread float64 `json:"spread,omitempty"`
}

// A mean is the geometric mean of the ratios to one reference.
type mean struct {
	Against  string `json:"against"`
	Programs int    `json:"programs"` // how many have ratios
	ratios
}

func (s *session) summarise(rows []row) *report {
	r := &report{Target: s.target.Name, Emulator: s.emulator, Compilers: s.compilers, Programs: rows}
	for _, row := range rows {
		if row.Status == agrees {
			r.Agreed++
		}
	}
	if s.checkOnly {
		return r
	}
	r.Clock = "wall"
	if s.cpuTime {
		r.Clock = "cpu"
	}
	for i := baselineIndex; i < len(r.Compilers); i++ {
		r.Means = append(r.Means, r.compareWith(i))
	}
	return r
}

// compareWith fills in each program's ratios to a reference, and returns their mean.
func (r *report) compareWith(reference int) mean {
	m := mean{Against: r.Compilers[reference].Name}
	var logs ratios
	for _, row := range r.Programs {
		own, other := &row.Results[miniccIndex], &row.Results[reference]
		if !row.comparable() || !other.OK {
			continue
		}
		other.Ratios = &ratios{
			Run:     r.median(own.Run) / r.median(other.Run),
			Compile: r.median(own.Compile) / r.median(other.Compile),
			Size:    float64(own.Size) / float64(other.Size),
			Spread:  spread(r.seconds(own.Run), r.seconds(other.Run)),
		}
		m.Programs++
		logs.Run += math.Log(other.Ratios.Run)
		logs.Compile += math.Log(other.Ratios.Compile)
		logs.Size += math.Log(other.Ratios.Size)
	}
	if n := float64(m.Programs); n > 0 {
		m.ratios = ratios{Run: math.Exp(logs.Run / n), Compile: math.Exp(logs.Compile / n), Size: math.Exp(logs.Size / n)}
	}
	return m
}

// seconds reads the samples by the report's clock.
func (r *report) seconds(samples []sample) []float64 {
	const resolution = 1e-6 // keeps a ratio finite if a process was too quick to be charged
	times := make([]float64, len(samples))
	for i, s := range samples {
		times[i] = max(s.Wall, resolution)
		if r.Clock == "cpu" {
			times[i] = max(s.CPU, resolution)
		}
	}
	return times
}

func (r *report) median(samples []sample) float64 { return quantile(r.seconds(samples), 0.5) }

func spread(own, other []float64) float64 {
	rounds := make([]float64, len(own))
	for i := range own {
		rounds[i] = own[i] / other[i]
	}
	return (quantile(rounds, 0.75) - quantile(rounds, 0.25)) / 2 / quantile(rounds, 0.5)
}

// quantile returns the value below which a fraction of the values lie, interpolating linearly.
func quantile(values []float64, fraction float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	below, weight := math.Modf(fraction * float64(len(sorted)-1))
	above := min(int(below)+1, len(sorted)-1)
	return sorted[int(below)]*(1-weight) + sorted[above]*weight
}

func (r *report) writeJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}
