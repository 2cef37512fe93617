package window

import "github.com/hajimehoshi/ebiten/v2"

// plainSource fills a triangle with its corners' colours. It reads no texture, which a slow driver would feel.
const plainSource = `//kage:unit pixels
package main

func Fragment(screen vec4, source vec2, colour vec4) vec4 {
	return vec4(colour.rgb*colour.a, colour.a)
}
`

// scanlineSource darkens the gaps between scanlines, which are Period pixels apart. It uses a sine wave,
// since a sharper gap would beat against the screen's own rows. For the same reason it fades as the
// scanlines get too close to show.
const scanlineSource = `//kage:unit pixels
package main

var Period float

func Fragment(screen vec4, source vec2, colour vec4) vec4 {
	wave := 0.5 + 0.5*cos(6.2831853*(source.y+0.5)/Period)
	return vec4(0, 0, 0, 0.42*wave*smoothstep(1.2, 2.6, Period))
}
`

// shaders compiles each shader when it is first needed.
type shaders struct{ compiled map[string]*ebiten.Shader }

func (s *shaders) plain() *ebiten.Shader     { return s.get(plainSource) }
func (s *shaders) scanlines() *ebiten.Shader { return s.get(scanlineSource) }

func (s *shaders) get(source string) *ebiten.Shader {
	if s.compiled == nil {
		s.compiled = map[string]*ebiten.Shader{}
	}
	if s.compiled[source] == nil {
		shader, err := ebiten.NewShader([]byte(source))
		if err != nil {
			panic(err) // The source is built in, and the tests rule this out.
		}
		s.compiled[source] = shader
	}
	return s.compiled[source]
}
