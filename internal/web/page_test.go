package web_test

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/internal/clustertest"
	"github.com/colonnade-vrp/colonnade/internal/generate"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

const (
	badge = "#title .badge"
	cost  = "[data-figure='Best plan'] dd"
	bound = "[data-figure='Lower bound'] dd"
	gap   = "[data-figure=Gap] dd"
)

// pair has one best plan: two routes, which cost 10 and 20.
const pair = `{"name": "pair", "depots": [{"x": 0, "y": 0}], "vehicle_types": [{"capacity": 1}],
	"customers": [{"x": 3, "y": 4, "demand": 1}, {"x": -6, "y": 8, "demand": 1}]}`

func asText(problem string) *colonnadev1.SubmitJobRequest {
	return &colonnadev1.SubmitJobRequest{Instance: &colonnadev1.SubmitJobRequest_InstanceText{InstanceText: problem}}
}

// hardProblem soon has a plan and a bound, and long has no proof.
func hardProblem(t *testing.T) string {
	t.Helper()
	p, _, err := generate.Problem(generate.Options{Customers: 200, Stops: 8, Layout: generate.Random, Tightness: 0.3})
	var file bytes.Buffer
	if err == nil {
		err = format.WriteVRPLIB(&file, p)
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestSubmitWatchAndDownload(t *testing.T) {
	b, c := newTab(t), clustertest.New(t, clustertest.Options{})
	b.open(c.URL)
	b.see("#queue", "The queue is empty")
	b.see("#workers", "No worker is connected")

	b.pick("broken.json", "{\n\"customers\": [{\"x\": \"east\"}]}")
	b.confirm()
	b.see("dialog .notice", `broken\.json.*2`)

	b.attach("instance", "stops.vrp", hardProblem(t))
	b.fill("[name=customers]", "60")
	b.fill("#submit-dialog [name=time]", "600")
	b.click("#submit-dialog summary")
	b.fill("[name=name]", "Monday's stops")
	b.fill("#submit-dialog [name=gap]", "30")
	b.confirm()
	b.see(badge, "queued")
	b.see(gap, "^–$")
	b.wantCount("#map .unserved", 60)

	// The search stops with the gap open, and then goes on to close it.
	c.Worker("--name", "first")
	b.see(badge, "finished")
	b.see(gap, `^\d+\.\d\d%$`)
	b.click("#resume")
	b.confirm()
	b.see(badge, "optimal")
	b.see(gap, "^0%$")

	job := c.Job(b.jobID())
	want := fmt.Sprint(job.GetResult().GetCost())
	for _, figure := range []string{cost, bound} {
		if got := strings.ReplaceAll(b.text(figure), ",", ""); got != want {
			t.Errorf("%s is %s, want %s", figure, got, want)
		}
	}
	routes := len(job.GetResult().GetRoutes())
	b.wantCount("#map .route", routes)
	b.wantCount("#map .route .stop", 60)
	b.wantCount("#timeline .vehicle", routes)
	b.wantCount("#progress canvas", 1)
	b.see("#tree", "depth 0")

	for _, kind := range []string{"sol", "json", "csv", "svg"} {
		file, err := c.Client(clustertest.Nobody).ExportJob(t.Context(), &colonnadev1.ExportJobRequest{Id: job.GetId(), Format: kind})
		if got := b.download("Monday-s-stops." + kind); err != nil || got != string(file.GetContent()) {
			t.Errorf("downloaded %q, want %q (%v)", got, file.GetContent(), err)
		}
	}

	b.click(".brand")
	b.see("#ended", `Monday's stops(?s:.*)optimal`)
	b.see("#workers", `first\s+1 thread idle`)
}

func TestOptionsAndMatricesAreSent(t *testing.T) {
	b, c := newTab(t), clustertest.New(t, clustertest.Options{})
	c.Worker()
	b.open(c.URL)
	b.pick("stops.csv", "name,demand\nhome,0\nmill,2\n")
	b.fill("[name=capacity]", "2.5")
	b.fill("#submit-dialog [name=time]", "1.5")
	b.do(chromedp.SetValue(chromedp.CSS("#submit-dialog [name=unit]"), "60"), chromedp.SetValue(chromedp.CSS("[name=objective]"), "vehicles"))
	b.click("#submit-dialog summary")
	b.attach("distances", "km.csv", "0,4\n7,0\n")
	b.attach("times", "minutes.csv", "0,20\n30,0\n")
	b.confirm()
	b.see(cost, "^11$")
	b.click("#route-0")
	b.see(".calls ol:last-child", "^0\n20\n50$")
	if o := c.Job(b.jobID()).GetOptions(); o.GetCapacity() != 2.5 || o.GetTimeLimit().GetSeconds() != 90 || o.GetObjective() != "vehicles" {
		t.Errorf("the options are %v", o)
	}

	// Without positions there is no map layer, and the page says so.
	b.click("#download summary")
	b.click("[data-format=geojson]")
	b.see("#refusal", `\w`)
}

func TestCancelRestartAndDelete(t *testing.T) {
	b, c := newTab(t), clustertest.New(t, clustertest.Options{})
	b.open(c.URL)
	b.see("#queue", "empty")
	eval[any](b, `{
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([%q], "dropped.vrp"));
		document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
	}`, hardProblem(t))
	b.confirm()
	b.see(badge, "queued")
	c.Worker()
	b.click(".brand")
	b.see("#workers li", "root node|looking for plans")
	b.click("#queue a")
	b.see(cost, `\d`)
	b.click("#cancel")
	b.see(badge, "cancelled")

	c.Coordinator.Kill()
	b.see("#trouble", "cannot be reached")
	b.see(cost, `\d`)
	c.Restart()
	b.see("#trouble", "^$")

	b.click("#delete")
	b.confirm()
	b.see("#queue", "empty")
	b.wantCount("#ended a", 0)
	b.do(chromedp.Evaluate[chromedp.Void]("history.back()"))
	b.see("#trouble", "Back to the queue")
}

func TestTokensAreAskedFor(t *testing.T) {
	b, c := newTab(t), clustertest.New(t, clustertest.Options{Tokens: true})
	mine, others := c.Submit(clustertest.Alice, asText(pair)), c.Submit(clustertest.Bob, asText(pair))
	b.open(c.URL)
	for _, refused := range []string{"not-a-token-of-anyone", c.Token(clustertest.Worker)} {
		b.fill("[name=token]", refused+kb.Enter)
		b.see("#token-dialog form:not([aria-busy]) .notice", `\w`)
		b.wantCount("#overview", 0)
	}
	token := c.Token(clustertest.Alice)
	b.fill("[name=token]", token+kb.Enter)
	b.see("#queue h3", `alice(?s:.*)bob`)
	b.wantCount("#queue a", 1)
	b.wantCount("#job-"+mine, 1)
	if exposed := eval[string](b, "location.href + document.cookie + JSON.stringify(localStorage)"); strings.Contains(exposed, token) {
		t.Errorf("the token is in %q", exposed)
	}

	eval[any](b, `location.hash = "#/job/%s"`, others)
	b.see("#trouble", "Back to the queue")
	b.wantCount("#job", 0)

	b.click("#sign-out")
	b.do(chromedp.WaitVisible(chromedp.CSS("[name=token]")))
}

func TestAnotherOriginCannotSubmit(t *testing.T) {
	b, c := newTab(t), clustertest.New(t, clustertest.Options{})
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, "<!doctype html><title>another site</title><iframe name=target></iframe>")
	}))
	defer other.Close()
	// Each way to send a job is tried to its end. The form's one field, "name=value", spells the same JSON.
	const send = `(async (url, instanceText) => {
		const body = JSON.stringify({instanceText, name: "="});
		await Promise.allSettled(["cors", "no-cors"].map((mode) =>
			fetch(url, {method: "POST", mode, body, headers: {"Content-Type": "application/json"}})));
		const frame = document.querySelector("iframe");
		if (!frame) return;
		const form = Object.assign(document.createElement("form"), {action: url, method: "POST", enctype: "text/plain", target: "target"});
		const [name, value] = body.split("=");
		form.append(Object.assign(document.createElement("input"), {name, value}));
		document.body.append(form);
		await new Promise((loaded) => { frame.onload = loaded; form.submit(); });
	})(%q, %q)`

	// From the page's own origin the same script does submit, which shows that it is sound.
	for _, from := range []struct {
		url  string
		jobs int
	}{{other.URL, 0}, {c.URL, 1}} {
		b.do(chromedp.Navigate(from.url))
		eval[any](b, send, c.URL+"/api/SubmitJob", pair)
		list, err := c.Client(clustertest.Nobody).ListJobs(t.Context(), &colonnadev1.ListJobsRequest{})
		if err != nil || min(len(list.GetJobs()), 1) != from.jobs {
			t.Errorf("from %s there are %d jobs, want %d (%v)", from.url, len(list.GetJobs()), from.jobs, err)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const hostile = `<img src=x onerror="document.title='run'"></svg><b>&amp;`
	b, c := newTab(t), clustertest.New(t, clustertest.Options{})
	c.Worker("--name", hostile)
	request := asText(fmt.Sprintf(`{"name": %[1]q, "depots": [{"name": "home", "x": 0, "y": 0}],
		"customers": [{"name": %[1]q, "x": 3, "y": 4}], "vehicle_types": [{"capacity": 1}]}`, hostile))
	request.Owner = hostile
	c.AwaitEnd(c.Submit(clustertest.Nobody, request))

	literally := regexp.QuoteMeta(hostile)
	b.open(c.URL)
	b.see("#workers", literally)
	b.see("#ended", literally)
	b.do(chromedp.SendKeys(chromedp.CSS("#ended a"), kb.Enter))
	b.see("h1", literally)
	b.do(chromedp.SendKeys(chromedp.CSS("#route-0"), kb.Enter))
	b.see(".calls", literally)
	b.see("#map .stop", literally)
	if n := eval[int](b, `document.querySelectorAll("main img, main b").length`); n > 0 {
		t.Errorf("names became %d elements", n)
	}
}
