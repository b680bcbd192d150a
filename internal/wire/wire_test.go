package wire

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/colonnade-vrp/colonnade/internal/labeling"
	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// filled returns a value in which no exported field is zero and every list has
// three items, so that a field that is added to a type but not to its message
// fails a test.
func filled[T any](rng *rand.Rand) (value T) {
	fill(rng, reflect.ValueOf(&value).Elem())
	return value
}

func fill(rng *rand.Rand, v reflect.Value) {
	switch number := 1 + rng.IntN(250); v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(rng, v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				fill(rng, v.Field(i))
			}
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 3, 3))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			fill(rng, v.Index(i))
		}
	case reflect.Bool:
		v.SetBool(true)
	case reflect.String:
		v.SetString(string(rune('a' + number)))
	default:
		v.Set(reflect.ValueOf(number).Convert(v.Type()))
	}
}

func same(t *testing.T, got, want any, err error) {
	t.Helper()
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%+v, %v, want\n%+v", got, err, want)
	}
}

func TestEveryFieldMakesTheRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))

	p := filled[*vrp.Problem](rng)
	p.Distance[0][1], p.Sites[0].Window.Close, p.Sites[1].Position = vrp.NoRoad, vrp.Forever, nil
	encoded, err := EncodeProblem(p)
	if err != nil {
		t.Fatal(err)
	}
	decoded, err := DecodeProblem(encoded)
	same(t, decoded, p, err)

	for _, node := range []task.Node{filled[task.Node](rng), {}} {
		got, err := ToNode(FromFamily([]task.Node{node}))
		same(t, got, node, err)
	}
	settings, stats, reply := filled[task.Settings](rng), filled[task.Stats](rng), filled[*task.Reply](rng)
	same(t, ToSettings(FromSettings(&settings)), settings, nil)
	same(t, ToStats(FromStats(&stats)), stats, nil)
	gotReply, err := DecodeReply(EncodeReply(reply))
	same(t, gotReply, reply, err)
	findings := filled[*task.Findings](rng)
	gotFindings, err := DecodeFindings(EncodeFindings(findings))
	same(t, gotFindings, findings, err)

	trials, pricing := filled[*task.Trials](rng), filled[*task.Pricing](rng)
	copied := filled[*task.Copy](rng)
	trials.Node.Decision, copied.Node.Decision = task.Decision{}, task.Decision{}
	q := &pricing.Query
	q.Costs, q.Beam, q.Load, q.NoTwoCycles, q.Bounded, q.Threads, q.Bytes = nil, 0, labeling.LoadExact, false, false, 0, 0
	q.Rough, q.TwoResources = false, false
	pricing.Shares[0].Costs[0], pricing.Shares[0].Costs[1] = labeling.Closed, -5
	for _, subtask := range []*task.Subtask{{Trials: trials}, {Pricing: pricing}, {Proof: copied}, {Dive: copied}} {
		got, err := DecodeSubtask(EncodeSubtask(subtask))
		same(t, got, subtask, err)
	}
}

func FuzzDecode(f *testing.F) {
	rng := rand.New(rand.NewPCG(2, 0))
	problem, err := EncodeProblem(filled[*vrp.Problem](rng))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(problem)
	f.Add(EncodeSubtask(&task.Subtask{Trials: filled[*task.Trials](rng)}))
	f.Add(EncodeSubtask(&task.Subtask{Pricing: filled[*task.Pricing](rng)}))
	f.Add(EncodeSubtask(&task.Subtask{Proof: filled[*task.Copy](rng)}))
	f.Add(EncodeFindings(filled[*task.Findings](rng)))
	f.Add(EncodeReply(filled[*task.Reply](rng)))
	f.Fuzz(func(t *testing.T, encoded []byte) {
		if p, err := DecodeProblem(encoded); err == nil && len(p.Distance) != len(p.Sites) {
			t.Errorf("%d sites have %d rows", len(p.Sites), len(p.Distance))
		}
		if subtask, err := DecodeSubtask(encoded); err == nil && *subtask == (task.Subtask{}) {
			t.Errorf("the subtask is %+v", subtask)
		}
		if findings, err := DecodeFindings(encoded); err == nil && findings == nil {
			t.Error("there are neither findings nor an error")
		}
		if reply, err := DecodeReply(encoded); err == nil && reply == nil {
			t.Error("there is neither a reply nor an error")
		}
	})
}
