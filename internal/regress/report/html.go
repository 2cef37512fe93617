package report

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"iter"
	"strings"
	"sync"

	"github.com/revs-emu/revs/internal/regress"
)

//go:embed page.html
var pageText string

var page = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"verdict": Verdict, "lower": strings.ToLower, "facts": facts, "headline": headline, "details": details,
		"chart": newChart, "plots": newPlots,
		"count": func(i int) int { return i + 1 },
		// Whatever the bytes are, this is only ever the address of a PNG.
		"png": func(data []byte) template.URL {
			return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(data))
		},
	}).Parse(pageText))
})

// Page is one self-contained HTML page, written as the results come, so that
// their pictures need not be kept.
type Page struct {
	out    io.Writer
	tracks int
}

// NewPage starts a page.
func NewPage(out io.Writer) (*Page, error) {
	return &Page{out: out}, page().ExecuteTemplate(out, "head", nil)
}

// Add writes a track's part.
func (p *Page) Add(r *regress.Result) error {
	p.tracks++
	return page().ExecuteTemplate(p.out, "track", struct {
		*regress.Result
		Number int
	}{r, p.tracks})
}

// End writes the summary, which the page's style puts first.
func (p *Page) End(summary string, results iter.Seq[*regress.Result]) error {
	numbered := func(yield func(int, *regress.Result) bool) {
		n := 0
		results(func(r *regress.Result) bool { n++; return yield(n, r) })
	}
	return page().ExecuteTemplate(p.out, "foot", struct {
		Summary string
		Results iter.Seq2[int, *regress.Result]
	}{summary, numbered})
}
