// Command draw writes seeded small problems into a folder, with a manifest for
// colonnade bench. It knows no solver.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/internal/testing/vrptest"
	"github.com/colonnade-vrp/colonnade/vrp"
)

func main() {
	first := flag.Uint64("first-seed", 0, "the seed of the first problem")
	count := flag.Uint64("problems", 200, "how many to write")
	tours := flag.Bool("tours", false, "write tours of 100 stops, in place of rounds and mixes of rules")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: draw [flags] FOLDER")
	}
	draw := smallProblem
	if *tours {
		draw = tour
	}
	if err := write(flag.Arg(0), *first, *count, draw); err != nil {
		log.Fatal(err)
	}
}

// smallProblem draws each everyday round once, and then four random mixes of rules.
func smallProblem(rng *rand.Rand, seed uint64) *vrp.Problem {
	const mixes = 4
	rounds := vrptest.Rounds()
	if turn := int(seed % uint64(len(rounds)+mixes)); turn < len(rounds) {
		return rounds[turn].Draw(rng, 20+15*rng.IntN(3))
	}
	p := vrptest.LongRoutes(rng, 17+rng.IntN(24))
	for p.Obstacle() != "" || format.WriteProblemJSON(io.Discard, p) != nil {
		p = vrptest.LongRoutes(rng, p.Customers())
	}
	p.Name = "mix"
	return p
}

// tour draws the four kinds of tour in turn.
func tour(rng *rand.Rand, seed uint64) *vrp.Problem {
	p := vrptest.Tour(rng, 100, seed&1 != 0, seed&2 == 0)
	p.Name = [...]string{"random", "clustered", "random-asymmetric", "clustered-asymmetric"}[seed%4]
	return p
}

func write(folder string, first, count uint64, draw func(*rand.Rand, uint64) *vrp.Problem) error {
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return err
	}
	manifest := []byte("file,customers,cost\n")
	for seed := first; seed < first+count; seed++ {
		p := draw(rand.New(rand.NewPCG(seed, 0)), seed)
		name := fmt.Sprintf("%s-%d.json", p.Name, seed)
		var text bytes.Buffer
		if err := format.WriteProblemJSON(&text, p); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, name), text.Bytes(), 0o600); err != nil {
			return err
		}
		manifest = fmt.Appendf(manifest, "%s,%d,unknown\n", name, p.Customers())
	}
	return os.WriteFile(filepath.Join(folder, "manifest.csv"), manifest, 0o600)
}
