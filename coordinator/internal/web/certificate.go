package web

import (
	"errors"
	"io"
	"net/http"

	colonnadev1 "github.com/colonnade-vrp/colonnade/proto/colonnade/v1"
)

// download answers a GetCertificateRequest with the file itself, which may be too large for JSON.
type download struct {
	api colonnadev1.SolverServiceClient
}

func (d download) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	stream, err := d.open(r)
	var part *colonnadev1.GetCertificateResponse
	if err == nil {
		part, err = stream.Recv()
	}
	if err != nil {
		refuse(w, err)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	for err == nil {
		if _, err = w.Write(part.GetChunk()); err == nil {
			part, err = stream.Recv()
		}
	}
	if !errors.Is(err, io.EOF) {
		// Only a broken connection now tells the browser that the file is not whole.
		panic(http.ErrAbortHandler)
	}
}

func (d download) open(r *http.Request) (colonnadev1.SolverService_GetCertificateClient, error) {
	ctx, err := callerOf(r)
	if err != nil {
		return nil, err
	}
	request := &colonnadev1.GetCertificateRequest{}
	if err := readRequest(r, request, maxRequest, errLongRequest); err != nil {
		return nil, err
	}
	return d.api.GetCertificate(ctx, request)
}
