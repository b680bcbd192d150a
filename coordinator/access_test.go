package coordinator_test

import (
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"

	"github.com/colonnade-vrp/colonnade/coordinator"
	"github.com/colonnade-vrp/colonnade/internal/pb/workerpb"
	"github.com/colonnade-vrp/colonnade/internal/testing/clustertest"
	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

// call makes any call about a job of Alice's, up to its first response.
func call(t *testing.T, conn *grpc.ClientConn, method protoreflect.MethodDescriptor, id string) error {
	request := dynamicpb.NewMessage(method.Input())
	for name, value := range map[protoreflect.Name]string{"id": id, "format": "sol", "instance_text": tiny, "owner": string(clustertest.Alice)} {
		if field := method.Input().Fields().ByName(name); field != nil {
			request.Set(field, protoreflect.ValueOfString(value))
		}
	}
	name := "/" + string(method.Parent().FullName()) + "/" + string(method.Name())
	stream, err := conn.NewStream(t.Context(), &grpc.StreamDesc{ServerStreams: true}, name)
	if err == nil {
		err = stream.SendMsg(request)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	return stream.RecvMsg(dynamicpb.NewMessage(method.Output()))
}

func TestEveryCallChecksTokenRoleAndOwner(t *testing.T) {
	c := clustertest.New(t, clustertest.Options{TLS: true, Tokens: true, Args: []string{"--log-level", "debug"}})
	const ok, denied = codes.OK, codes.PermissionDenied
	callers := []clustertest.Caller{clustertest.Nobody, clustertest.Worker, clustertest.Bob, clustertest.Alice, clustertest.Admin}
	methods := colonnadev1.File_colonnade_v1_service_proto.Services().Get(0).Methods()
	for i, caller := range callers {
		conn := c.Conn(caller)
		for k := range methods.Len() {
			want := []codes.Code{codes.Unauthenticated, denied, denied, ok, ok}
			switch methods.Get(k).Name() {
			case "ListJobs", "ListWorkers":
				want[2] = ok
			case "Backup":
				want[3] = denied
			}
			id := c.Submit(clustertest.Alice, textRequest(tiny, &colonnadev1.Options{Certificate: true}))
			before, err := c.Client(clustertest.Alice).CancelJob(t.Context(), &colonnadev1.CancelJobRequest{Id: id})
			if err != nil {
				t.Fatal(err)
			}
			if err := call(t, conn, methods.Get(k), id); status.Code(err) != want[i] {
				t.Errorf("%s by %q: got %v, want %v", methods.Get(k).Name(), caller, err, want[i])
			}
			if want[i] != ok && !proto.Equal(c.Job(id), before.Job) {
				t.Errorf("%s by %q changed the job", methods.Get(k).Name(), caller)
			}
		}
		_, err := tryPuppet(t, conn, hello())
		if want := []codes.Code{codes.Unauthenticated, ok, denied, denied, denied}[i]; status.Code(err) != want {
			t.Errorf("Work by %q: got %v, want %v", caller, err, want)
		}
		if _, err := grpc_health_v1.NewHealthClient(conn).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{}); err != nil {
			t.Errorf("the health check by %q: %v", caller, err)
		}
	}

	page, err := c.Client(clustertest.Bob).ListJobs(t.Context(), &colonnadev1.ListJobsRequest{PageSize: 1})
	if job := page.GetJobs()[0]; err != nil || job.Owner != "alice" || job.Result != nil || job.Customers != 0 {
		t.Errorf("Bob sees %v, %v", page, err)
	}
	metrics := fetch(t, c, "/metrics")
	if !strings.Contains(metrics, `colonnade_refusals_total{code="Unauthenticated"} 13`) || strings.Contains(metrics, "alice") {
		t.Errorf("the metrics are\n%s", metrics)
	}
	for _, caller := range callers[1:] {
		if strings.Contains(c.Coordinator.Stderr()+metrics, c.Token(caller)) {
			t.Errorf("the token of %s has leaked", caller)
		}
	}
}

func fetch(t testing.TB, c *clustertest.Cluster, path string) string {
	t.Helper()
	response, err := c.HTTPClient().Get(c.URL + path)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		t.Fatalf("%s: %s, %v", path, response.Status, err)
	}
	return string(body)
}

func TestAWithdrawnTokenEndsAWorkersStream(t *testing.T) {
	c := clustertest.New(t, clustertest.Options{Tokens: true})
	p := newPuppet(t, c.Conn(clustertest.Worker))
	if err := os.WriteFile(c.TokensFile, []byte("admin admin "+c.Token(clustertest.Admin)), 0o600); err != nil {
		t.Fatal(err)
	}
	clustertest.Eventually(t, "the stream ends", func() bool { return p.Send(&workerpb.WorkRequest{}) != nil })
	_, err := p.Recv()
	wantError(t, err, codes.Unauthenticated, "not known")
}

func TestAnAddressBeyondLoopbackNeedsTokensAndTLS(t *testing.T) {
	for _, address := range []string{":7400", "0.0.0.0:7400", "[::]:7400", "192.0.2.1:7400", "example.invalid:7400"} {
		for _, c := range []struct {
			coordinator.Options
			safe bool
		}{
			{coordinator.Options{}, false}, {coordinator.Options{Tokens: "t"}, false}, {coordinator.Options{TLSCert: "c", TLSKey: "k"}, false},
			{coordinator.Options{Tokens: "t", TLSCert: "c", TLSKey: "k"}, true}, {coordinator.Options{Insecure: true}, true},
		} {
			c.Data = "data"
			rpc, page := c.Options, c.Options
			rpc.Listen, page.Listen, page.HTTP = address, "localhost:7400", address
			if (rpc.Validate() == nil) != c.safe || (page.Validate() == nil) != c.safe {
				t.Errorf("%s with %+v: %v and %v", address, c.Options, rpc.Validate(), page.Validate())
			}
		}
	}
}
