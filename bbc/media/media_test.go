package media_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

// noise returns bytes that are the same for the same size.
func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(size), byte(size >> 8)}).Read(data)
	return data
}

// summary lists files as "path=size", with a mark on any whose content is not
// the noise of its size, and the cause of any damage.
func summary(files []media.File) (list []string) {
	for _, f := range files {
		text := fmt.Sprintf("%s=%d", f.Path(), len(f.Data))
		switch {
		case f.Damage != nil:
			list = append(list, f.Path()+": "+f.Damage.Error())
		case !bytes.Equal(f.Data, noise(len(f.Data))):
			list = append(list, text+"?")
		default:
			list = append(list, text)
		}
	}
	return list
}

var reader media.Reader

func unpack(t *testing.T, data []byte) []string {
	t.Helper()
	files, err := reader.Unpack("x", data)
	require.NoError(t, err)
	return summary(files)
}

type member struct {
	name string
	data []byte
}

func zipped(method uint16, members ...member) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, m := range members {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: m.name, Method: method})
		_, _ = w.Write(m.data)
	}
	_ = archive.Close()
	return out.Bytes()
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

func changed(data []byte, at int, with ...byte) []byte {
	data = bytes.Clone(data)
	copy(data[at:], with)
	return data
}

func TestZip(t *testing.T) {
	archive := zipped(zip.Deflate,
		member{"dir/", nil},
		member{"dir/game.txt", disc(t, 300)},
		member{`..\..\tape`, gzipped(tape(blocks("T", 10)...))},
		member{"__MACOSX/._raw", noise(9)},
		member{"raw", noise(7)},
		member{"raw.INF", []byte("$.NAMED 0 0")},
		member{"inner.zip", zipped(zip.Store, member{"caf\x82", noise(5)})})
	want := []string{"x:dir/game.txt:F0=300", "x:../../tape:T=10", "x:raw=7", "x:inner.zip:café=5"}
	assert.Equal(t, want, unpack(t, archive))
	files, _ := reader.Unpack("x", archive)
	assert.Equal(t, "NAMED", files[2].Name)

	directory := bytes.LastIndex(archive, []byte("PK\x01\x02"))
	assert.Equal(t, want, unpack(t, archive[:directory]), "an archive that has lost its directory")
	assert.Equal(t, []string{"x:a=900", "x:b: its compressed data is cut short"},
		unpack(t, zipped(zip.Deflate, member{"a", noise(900)}, member{"b", noise(901)})[:1500]))

	stored := zipped(zip.Store, member{"a", noise(100)}, member{"b", noise(101)})
	assert.Equal(t, []string{"x:a: zip: checksum error", "x:b=101"}, unpack(t, changed(stored, 50, 0, 0)))
	entry := bytes.Index(stored, []byte("PK\x01\x02"))
	assert.Contains(t, unpack(t, changed(stored, entry+8, 1))[0], "encrypted")
	assert.Contains(t, unpack(t, changed(stored, entry+10, 6))[0], "method 6")
}

func TestLimits(t *testing.T) {
	half := make([]byte, media.MaxSize/2+1)
	for name, data := range map[string][]byte{
		"gzip":      gzipped(append(half, half...)),
		"two files": zipped(zip.Deflate, member{"a", half}, member{"b", half}),
	} {
		_, err := reader.Unpack(name, data)
		assert.ErrorIs(t, err, media.ErrTooLarge, name)
	}
	_, err := reader.Unpack("many", zipped(zip.Store, slices.Repeat([]member{{"a", nil}}, media.MaxFiles+1)...))
	assert.ErrorIs(t, err, media.ErrTooMany)

	nested := noise(5)
	for range 50 {
		nested = zipped(zip.Store, member{"z", nested})
	}
	assert.Equal(t, 5, strings.Count(unpack(t, nested)[0], ":z"))

	path := filepath.Join(t.TempDir(), "huge")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	require.NoError(t, os.Truncate(path, media.MaxSize+1))
	assert.ErrorContains(t, reader.Walk(path, nil), "huge: it is, or unpacks to, more than the limit of 64 MiB")
}

func walk(t *testing.T, path string) (files []media.File) {
	t.Helper()
	require.NoError(t, reader.Walk(path, func(f media.File) { files = append(files, f) }))
	return files
}

func TestFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, data := range map[string][]byte{
		"d/a":      noise(1),
		"d/a.inf":  []byte("A 0 0"),
		"d/sub/b":  disc(t, 2),
		"d/.git/c": noise(3),
	} {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, data, 0o600))
	}
	require.NoError(t, os.Symlink("..", "d/sub/loop"))
	require.NoError(t, os.Symlink("gone", "d/dangling"))
	require.NoError(t, os.Symlink("d", "link"))
	assert.Equal(t, []string{"d/a=1", "d/sub/b:F0=2"}, summary(walk(t, "d")))
	assert.Len(t, walk(t, "link"), 2)
	assert.Equal(t, []string{"d/a=1"}, summary(walk(t, "d/a.inf")))
	assert.ErrorIs(t, reader.Walk("gone", nil), os.ErrNotExist)
}

func TestInfDialects(t *testing.T) {
	path := filepath.Join(t.TempDir(), "host.bin")
	require.NoError(t, os.WriteFile(path, []byte("123456789"), 0o600)) // whose CRCs are published check values
	utf16 := "\xFF\xFE" + strings.Join(strings.Split("$.TRACK 70DB 70DB", ""), "\x00") + "\x00"
	for inf, want := range map[string]string{
		"$.TRACK   FF70DB FF70DB 000009 L\n":                    "TRACK FFFF70DB",
		"TRACK\t000070DB\t000070db\t00000009\t08\r\n":           "TRACK 70DB",
		"$.TRACK 70DB 70DB Locked CRC= 31C3 NEXT $.OTHER\r":     "TRACK 70DB",
		"\uFEFF\n :0.B.TRACK &70DB 0x70DB E CRC32=CBF43926\x1A": "B.TRACK 70DB",
		`"MY %22TRACK%22" 70DB 70DB 9 33 OPT4=3 TITLE="A B"`:    `MY "TRACK" 70DB`,
		"TAPE Silverston FFFF70DB FFFF70DB CRC=31c3":            "Silverston FFFF70DB",
		"TAPE 70DB 70DB 9":    "TAPE 70DB",
		"TRACK WR":            "TRACK 0",
		utf16:                 "TRACK 70DB",
		"TRACK 70DB 70DB 739": "TRACK 70DB its .inf gives it 1849 bytes, but it has 9",
		"TRACK 70DB 70DB CRC=1": "TRACK 70DB it has changed since its .inf was made: " +
			"the CRC there is no longer right",
		"; a driver for Windows": path + " 0 its .inf is not a name",
		"TRACK load exec":        path + " 0 its .inf is not a name",
		"":                       path + " 0 its .inf is not a name",
	} {
		for _, name := range []string{path + ".inf", path + ".INF", strings.TrimSuffix(path, ".bin") + ".inf"} {
			require.NoError(t, os.WriteFile(name, []byte(inf), 0o600))
			f := walk(t, path)[0]
			got := strings.TrimSpace(fmt.Sprintf("%s %X %s", f.Name, f.Load, f.Warning))
			got = strings.TrimSuffix(got, " followed by addresses in hexadecimal, and is ignored")
			assert.Equal(t, want, got, "%q", inf)
			assert.Equal(t, path, f.Path())
			require.NoError(t, os.Remove(name))
		}
	}
}

func TestDescribe(t *testing.T) {
	stunts := make([]byte, 1802)
	copy(stunts, "\x01\x04\x06")
	for want, data := range map[string][]byte{
		"an empty file":                 nil,
		"a BBC BASIC program":           []byte("\r\x00\x0A\x05\xE0\r\xFF"),
		"a Stunts track":                stunts,
		"a web page":                    []byte("\uFEFF\n<!DOCTYPE html><title>404</title>"),
		"a text file":                   []byte(strings.Repeat("Hello, world. ", 200)),
		"a PNG picture":                 []byte("\x89PNG\r\n\x1A\n"),
		"a 7-Zip archive":               []byte("7z\xBC\xAF\x27\x1C"),
		"an empty disc image":           disc(t),
		"a UEF image with no files":     tape(),
		"a Git LFS pointer":             []byte("version https://git-lfs.github.com/spec/v1\n"),
		"1849 bytes of an unknown kind": noise(1849),
		"3000 bytes of an unknown kind": make([]byte, 3000),
	} {
		files, err := reader.Unpack("x", data)
		require.NoError(t, err)
		require.Len(t, files, 1, want)
		kind, _ := media.Describe(files[0].Data)
		assert.Contains(t, kind, want)
	}
}

// These are other people's images, as they keep them.
func TestRealImages(t *testing.T) {
	for name, want := range map[string]string{
		"Welcome.uef":                   "17 files: INTRO",
		"Frak_B.uef":                    "5 files: Frak",
		"MissileControl(Gemini).hq.uef": "2 files: MISSILE",
		"Speech.dsd":                    "1 files: SPEECH",
		"mode1+7.ssd":                   "1 files: MODE1/7",
		"EliteA-unofficial.ssd":         "31 files: 1.F",
		"revs-plus.ssd":                 "11 files: !BOOT",
	} {
		t.Run(name, func(t *testing.T) {
			files, err := reader.Unpack("x", outside.File(t, name))
			require.NoError(t, err)
			assert.Equal(t, want, fmt.Sprintf("%d files: %s", len(files), files[0].Name))
			for _, f := range files {
				assert.NoError(t, f.Damage, f.Name)
			}
		})
	}
}

func fuzzReader(f *testing.F, seeds ...[]byte) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		files, err := reader.Unpack("x", data)
		if err == nil {
			assert.NotEmpty(t, files)
		}
		for _, file := range files {
			kind, _ := media.Describe(file.Data)
			assert.NotEmpty(t, kind)
		}
	})
}

func FuzzDisc(f *testing.F) {
	fuzzReader(f, disc(f, 300, 20)[:1300], interleave(disc(f, 300), disc(f, 20))[:3400])
}

func FuzzTape(f *testing.F) {
	otherChunks := uef(chunk(0x102, serial(blocks("A", 3)[0])), chunk(0x104, []byte("8N\x01*")))
	fuzzReader(f, tape(blocks("A", 300)...), otherChunks)
}

func FuzzZip(f *testing.F) {
	archive := zipped(zip.Deflate, member{"a", gzipped(noise(9))}, member{"b", noise(9)})
	fuzzReader(f, archive, archive[:110], zipped(zip.Store, member{"a", noise(9)})[:60], gzipped(noise(20)))
}

func FuzzInf(f *testing.F) {
	f.Add([]byte(`TAPE "A%20B" FF1900 8023 9 L CRC= 12 CRC32=0 NEXT B`))
	f.Fuzz(func(t *testing.T, inf []byte) {
		files, err := reader.Unpack("x", zipped(zip.Store, member{"a", noise(9)}, member{"a.inf", inf}))
		require.NoError(t, err)
		assert.Equal(t, "x:a=9", summary(files)[0], "a .inf never costs the file")
		assert.Regexp(t, "^[ -~]+$", files[0].Name)
	})
}
