package doctest

import (
	"strings"
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/testing/clustertest"
)

func TestTheExamplesOfTheCommands(t *testing.T) {
	for _, name := range []string{"README.md", "docs/tutorial.md", "docs/commands.md", "docs/outputs.md", "docs/certificates.md"} {
		t.Run(name, func(t *testing.T) {
			s := shell{dir: cloneFolder(t)}
			for _, e := range readExamples(t, "../../../"+name) {
				if command, background := strings.CutSuffix(e.command, " &"); background {
					s.start(t, command)
				} else {
					e.run(t, s.dir, s.env...)
				}
			}
		})
	}
}

// shell is what one example of a page leaves for the next.
type shell struct {
	dir string
	env []string
}

// start runs a colonnade command until the test ends. A coordinator takes free
// loopback ports in place of its default ones, and later commands are led to it.
func (s *shell) start(t *testing.T, line string) {
	t.Helper()
	args := strings.Fields(line)[1:]
	coordinator := args[0] == "coordinator"
	if coordinator {
		args = append(args, "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0")
	}
	command := clustertest.Command(t, args...)
	command.Dir, command.Env = s.dir, append(command.Env, s.env...)
	process := clustertest.StartCommand(t, command)
	if coordinator {
		address := process.AwaitLog(`listening.*grpc\W+([\d.]+:\d+)\D`)[1]
		s.env = []string{"COLONNADE_COORDINATOR=" + address}
	}
}
