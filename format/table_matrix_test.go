package format_test

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/colonnade-vrp/colonnade/format"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// The depot is the second row, and so the first site.
const (
	placeless   = "id,name,demand,type\n30,Café,1,\n10,hub,0,depot\n20,b,1,\n"
	plainMatrix = "0,1.5,2\n3,0,4\ninf,6,0\n"
	namedMatrix = ",Café,hub,b\nCafé,0,1.5,2\nhub,3,0,4\nb,inf,6,0\n"
)

var matrixEntries = [][]vrp.Distance{{0, 30, 40}, {15, 0, 20}, {60, vrp.NoRoad, 0}}

func matrixFile(content string) format.File { return format.File{Name: "m", Content: []byte(content)} }

func TestMatricesInManyForms(t *testing.T) {
	for name, content := range map[string]string{
		"plain":             plainMatrix,
		"spaces":            "  0 1.5   2\n  3   0   4\n1e10  6   0",
		"decimal commas":    semicolons(plainMatrix),
		"empty diagonal":    ",1.5,2\n3,,4\ninf,6,\n",
		"dashed diagonal":   "-,1.5,2\n3,-,4\ninf,6,-\n",
		"named":             namedMatrix,
		"title and corner":  "Kilometres\n\nfrom/to" + namedMatrix,
		"no corner":         namedMatrix[1:],
		"other orders":      ",B,HUB,Cafe\u0301\nhub,4,0,3\nb,0,6,inf\nCafé,2,1.5,0\n",
		"header only":       "hub,b,Café\n0,4,3\n6,0,inf\n1.5,2,0\n",
		"labels only":       "hub,0,4,3\nb,6,0,inf\nCafé,1.5,2,0\n",
		"ids":               ",10,20,30\n10,0,4,3\n20,6,0,inf\n30,1.5,2,0\n",
		"pandas' numbers":   ",0,1,2\n0,0,1.5,2\n1,3,0,4\n2,inf,6,0\n",
		"more stops, by id": "id,5,10,20,30\n5,0,9,9,9\n10,9,0,4,3\n20,9,6,0,inf\n30,9,1.5,2,0\n",
		"workbook":          workbook(t, "Sheet1", ",,\n,"+strings.ReplaceAll(namedMatrix, "\n", "\n,")),
	} {
		t.Run(name, func(t *testing.T) {
			p := mustRead(t, placeless, format.Options{Capacity: 5, Distances: matrixFile(content)})
			if !reflect.DeepEqual(p.Distance, matrixEntries) {
				t.Errorf("got %v", p.Distance)
			}
		})
	}
}

func TestTravelTimesComeApartFromDistances(t *testing.T) {
	p := mustRead(t, placeless, format.Options{Capacity: 5, Distances: matrixFile(plainMatrix), Times: matrixFile("0,7,8\n0:09,0,1:10\n5,11,0")})
	if want := []vrp.Time{0, 9, 70}; !reflect.DeepEqual(p.Travel[0], want) || !reflect.DeepEqual(p.Distance, matrixEntries) {
		t.Errorf("got %v and %v", p.Distance, p.Travel)
	}
}

func TestMatrixRefusals(t *testing.T) {
	for want, content := range map[string]string{
		"m: the matrix has 2 rows and 3 columns of entries, but there are 3 stops": "0,1,2\n3,0,4",
		`m:1: the header of the matrix must name the stop "b" once`:                edit(namedMatrix, ",b", ",c"),
		`m: the first column of the matrix must name the stop "hub" once`:          edit(namedMatrix, "\nb,", "\nhub,"),
		`m: the first column of the matrix must name the stop "Café" once`:         "7,0,1,2\n8,3,0,4\n9,5,6,0",
		`m: the first column of the matrix must name the stop "b" once`:            ",Café,hub,b\nCafé,0,1,2\nhub,3,0,4\n,5,6,0",
		`m:1: the header of the matrix must name the stop "Café" once`:             ",1,2\n1,0,5\n2,5,0",
		"m:3: the distance in column 3 is missing":                                 edit(plainMatrix, "inf,", ""),
		`m:2: the distance "n/a" is not a number`:                                  edit(plainMatrix, "3", "n/a"),
		`m:2: "3,000" could be a decimal`:                                          edit(plainMatrix, "3", `"3,000"`),
		"m:1: the matrix has more stops than the limit":                            strings.Repeat("1,", 3000),
		"m: the file is empty":                                                     "\n",
	} {
		_, err := tryRead(placeless, format.Options{Capacity: 5, Distances: matrixFile(content)})
		wantError(t, err, want)
	}
	_, err := tryRead(solomon, format.Options{Times: matrixFile(plainMatrix)})
	wantError(t, err, "f: --distances and --times are for a table")
	_, err = tryRead(stops, format.Options{Speed: 30, Times: matrixFile(plainMatrix)})
	wantError(t, err, "f: --speed and --times cannot both")
}

func BenchmarkReadLargestMatrix(b *testing.B) {
	const sites = 1 + vrp.MaxCustomers
	var rows strings.Builder
	for from := range sites {
		for to := range sites {
			fmt.Fprintf(&rows, "%d.%02d,", (from*7919+to*104729)%1000, (from+to)%100)
		}
		rows.WriteString("\n")
	}
	commas := strings.ReplaceAll(strings.TrimSuffix(rows.String(), ",\n"), ",\n", "\n")
	for _, c := range []struct{ name, content, matrix string }{
		{"VRPLIB", fmt.Sprintf("DIMENSION: %d\nEDGE_WEIGHT_SECTION\n%s\nDEMAND_SECTION\n%s",
			sites, strings.ReplaceAll(commas, ",", " "), numberedRows("%d 0\n", sites)), ""},
		{"JSON", fmt.Sprintf(`{"depots": [{}], "customers": [%s{}], "distances": [[%s]]}`,
			strings.Repeat("{},", sites-2), strings.ReplaceAll(commas, "\n", "],\n[")), ""},
		{"CSV", "id,demand\n" + numberedRows("%d,0\n", sites), commas},
	} {
		content, o := []byte(c.content), format.Options{Distances: matrixFile(c.matrix)}
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := format.ReadProblem("f", bytes.NewReader(content), o); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
