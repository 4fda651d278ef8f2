package compare

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"unicode/utf8"
)

// The chart's dimensions, in pixels.
const (
	margin         = 16
	characterWidth = 7 // on average
	lineHeight     = 20
	barHeight      = 13
	groupGap       = 7
	plotWidth      = 520
	valueWidth     = 40 // for the figure beside a bar
)

// palette has colours that colour-blind readers can tell apart.
var palette = [...]string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"}

// A barGroup is a labelled set of run time ratios, one for each reference and 0 where none is known.
type barGroup struct {
	label  string
	ratios []float64
	note   string
	isMean bool
}

func (r *report) barGroups() []barGroup {
	var groups []barGroup
	for _, row := range r.Programs {
		g := barGroup{label: row.Name, note: string(row.Status), ratios: make([]float64, len(r.Means))}
		for i, result := range row.Results[baselineIndex:] {
			if result.Ratios != nil {
				g.ratios[i] = result.Ratios.Run
			}
		}
		groups = append(groups, g)
	}
	means := barGroup{label: "geometric mean", isMean: true}
	for _, m := range r.Means {
		means.ratios = append(means.ratios, m.Run)
	}
	return append(groups, means)
}

// A plot draws bars that grow from the ratio 1, on a logarithmic scale, so that twice as fast and
// twice as slow are equally long.
type plot struct {
	bytes.Buffer
	left      float64
	low, high float64 // the binary logarithms of the ratios at the edges
}

func newPlot(groups []barGroup) *plot {
	p := &plot{low: -1, high: 1}
	for _, g := range groups {
		p.left = max(p.left, float64(margin+characterWidth*utf8.RuneCountInString(g.label)+valueWidth))
		for _, ratio := range g.ratios {
			if ratio > 0 {
				p.low, p.high = min(p.low, math.Floor(math.Log2(ratio))), max(p.high, math.Ceil(math.Log2(ratio)))
			}
		}
	}
	return p
}

func (p *plot) x(ratio float64) float64 {
	return p.left + plotWidth*(math.Log2(ratio)-p.low)/(p.high-p.low)
}

func (p *plot) text(x, y float64, style, text string) {
	fmt.Fprintf(p, "<text x=\"%.1f\" y=\"%.1f\" dy=\".35em\"%s>%s</text>\n", x, y, style, html.EscapeString(text))
}

func (p *plot) rectangle(x, y, width, height float64, colour string) {
	fmt.Fprintf(p, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n", x, y, width, height, colour)
}

const (
	bold     = ` font-weight="bold"`
	centred  = ` text-anchor="middle"`
	endsHere = ` text-anchor="end"`
)

// chart returns an SVG picture of the run time ratios.
func (r *report) chart() []byte {
	groups := r.barGroups()
	p := newPlot(groups)
	groupHeight := float64(len(r.Means)*barHeight + groupGap)
	top := float64(margin + (3+len(r.Means))*lineHeight)
	bottom := top + float64(len(groups))*groupHeight
	width, height := p.left+plotWidth+valueWidth+margin, bottom+margin

	fmt.Fprintf(p, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\""+
		" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\" role=\"img\">\n", width, height, width, height)
	title := "Run time of minicc's code relative to the reference's, on " + r.Target
	fmt.Fprintf(p, "<title>%s</title>\n", html.EscapeString(title))
	p.rectangle(0, 0, width, height, "#fff")
	p.text(margin, margin, bold, title)
	p.text(margin, margin+lineHeight, "", "Median "+r.describeTimes()+". Left of 1, minicc's is faster.")
	for i, m := range r.Means {
		y := float64(margin + (2+i)*lineHeight)
		p.rectangle(margin, y-barHeight/2, barHeight, barHeight, palette[i%len(palette)])
		p.text(margin+lineHeight, y, "", "against "+m.Against)
	}
	for power := p.low; power <= p.high; power++ {
		ratio := math.Exp2(power)
		p.rectangle(p.x(ratio)-0.5, top, 1, bottom-top, "#ccc")
		p.text(p.x(ratio), top-lineHeight/2, centred, fmt.Sprintf("%.3g", ratio))
	}
	for i, g := range groups {
		p.drawGroup(g, top+float64(i)*groupHeight+groupGap/2)
	}
	p.WriteString("</svg>\n")
	return p.Bytes()
}

func (p *plot) drawGroup(g barGroup, top float64) {
	style := ""
	if g.isMean {
		style = bold
	}
	p.text(margin, top+float64(len(g.ratios))*barHeight/2, style, g.label)
	const gap = 4
	for i, ratio := range g.ratios {
		y, one := top+float64(i)*barHeight, p.x(1)
		if ratio == 0 {
			p.text(one+gap, y+barHeight/2, "", g.note)
			continue
		}
		end := p.x(ratio)
		p.rectangle(min(one, end), y, max(math.Abs(end-one), 1), barHeight-1, palette[i%len(palette)])
		if ratio < 1 {
			p.text(end-gap, y+barHeight/2, style+endsHere, formatRatio(ratio))
		} else {
			p.text(end+gap, y+barHeight/2, style, formatRatio(ratio))
		}
	}
}
