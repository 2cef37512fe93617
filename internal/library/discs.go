package library

import "github.com/revs-emu/revs/internal/library/download"

// Discs returns the downloads of the game's discs, as Mark Moxon has rebuilt them. Between them they hold
// both engines and all six tracks.
func Discs() []download.File {
	disc := func(name, sha256 string) download.File {
		return download.File{
			Repository: "markmoxon/revs-source-code-bbc-micro",
			Commit:     "67071d7d7f8074fb072f10a61a4c492317854928",
			Path:       "5-compiled-game-discs/" + name,
			SHA256:     sha256,
		}
	}
	return []download.File{
		disc("revs-acornsoft.ssd", "81eebe3d119d4de4ba5c50168e5c41412bee1038eed4b5dc36d1b3df64d817e6"),
		disc("revs-plus.ssd", "179595797a044cbea2cd108a53148d72d6fffd741cb8c32ec7909a20a85602ff"),
	}
}
