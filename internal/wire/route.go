package wire

import (
	"encoding/binary"

	"github.com/colonnade-vrp/colonnade/internal/task"
	"github.com/colonnade-vrp/colonnade/vrp"
)

// Routes come by the million, so they are runs of varints and not messages.

func appendRoute(encoded []byte, r task.Route) []byte {
	encoded = binary.AppendUvarint(binary.AppendUvarint(encoded, uint64(r.Vehicle)), uint64(r.Cost))
	for _, v := range r.Stops {
		encoded = binary.AppendUvarint(encoded, uint64(v))
	}
	return encoded
}

func fromColumn(r task.Route) []byte { return appendRoute(make([]byte, 0, 8+len(r.Stops)), r) }

func (d *decoder) route(encoded []byte) task.Route {
	r := task.Route{Vehicle: int32(d.varint(&encoded)), Cost: vrp.Cost(d.varint(&encoded))}
	for r.Stops = make([]int32, 0, len(encoded)); len(encoded) > 0; {
		r.Stops = append(r.Stops, int32(d.varint(&encoded)))
	}
	return r
}

// fromRoutes puts each route after its length.
func fromRoutes(routes []task.Route) (encoded []byte) {
	var one []byte
	for _, r := range routes {
		one = appendRoute(one[:0], r)
		encoded = append(binary.AppendUvarint(encoded, uint64(len(one))), one...)
	}
	return encoded
}

func (d *decoder) routes(encoded []byte) (routes []task.Route) {
	for len(encoded) > 0 {
		length := d.varint(&encoded)
		if !d.need(length <= uint64(len(encoded))) {
			return nil
		}
		routes, encoded = append(routes, d.route(encoded[:length])), encoded[length:]
	}
	return routes
}

// varint takes a number from the front, or all that is left if there is none.
func (d *decoder) varint(encoded *[]byte) uint64 {
	x, size := binary.Uvarint(*encoded)
	if !d.need(size > 0) {
		size = len(*encoded)
	}
	*encoded = (*encoded)[size:]
	return x
}
