package report

import (
	"bufio"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/revs-emu/revs/internal/regress"
)

//go:embed page.html
var pageText string

// pageTemplates returns the templates "head", "track" and "foot". They are parsed on first use, so that
// other commands start no slower.
var pageTemplates = sync.OnceValue(func() *template.Template {
	functions := template.FuncMap{
		"verdict":  Verdict,
		"lower":    strings.ToLower,
		"facts":    facts,
		"headline": headline,
		"details":  details,
		"chart":    newChart,
		"plots":    newPlots,
		"number":   func(index int) int { return index + 1 },
		"png":      pngURL,
	}
	return template.Must(template.New("").Funcs(functions).Parse(pageText))
})

// pngURL returns a data URL for a picture. It is safe whatever the bytes are, since they are encoded and
// can only be taken for a PNG.
func pngURL(data []byte) template.URL {
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(data))
}

// Page is one self-contained HTML page. It is written as the results come, so that their pictures need
// not be kept.
type Page struct {
	out    *bufio.Writer
	tracks int
}

// NewPage starts a page. Call [Page.End] to finish it.
func NewPage(out io.Writer) (*Page, error) {
	p := &Page{out: bufio.NewWriter(out)}
	return p, pageTemplates().ExecuteTemplate(p.out, "head", nil)
}

// Add writes a track's part of the page.
func (p *Page) Add(r *regress.Result) error {
	p.tracks++
	track := struct {
		*regress.Result
		Number int
	}{r, p.tracks}
	return pageTemplates().ExecuteTemplate(p.out, "track", track)
}

// End writes the summary, which must be of the results that were added, in the same order.
func (p *Page) End(summary *regress.Summary) error {
	if err := pageTemplates().ExecuteTemplate(p.out, "foot", summary); err != nil {
		return err
	}
	return p.out.Flush()
}
