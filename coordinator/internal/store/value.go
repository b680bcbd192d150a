package store

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"

	"go.etcd.io/bbolt"
	"google.golang.org/protobuf/proto"
)

// chunkBytes is the most that one value holds of a large one. bbolt rewrites a
// value whenever a neighbour changes, and needs free pages in a row for it.
const chunkBytes = 32 << 10

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func keyOf[T ~int64 | ~uint64](number T) []byte {
	return binary.BigEndian.AppendUint64(make([]byte, 0, 8), uint64(number))
}

func numberOf(key []byte) int64 { return int64(binary.BigEndian.Uint64(key)) }

func checksum(key, content []byte) uint32 {
	return crc32.Update(crc32.Checksum(key, castagnoli), castagnoli, content)
}

func seal(key, content []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Clip(content), checksum(key, content))
}

// unseal returns a part of the value that it is given.
func unseal(key, value []byte) ([]byte, error) {
	end := len(value) - crc32.Size
	if end < 0 || binary.BigEndian.Uint32(value[end:]) != checksum(key, value[:end]) {
		return nil, damage("the value of key %q is missing or fails its checksum", key)
	}
	return value[:end], nil
}

func put(b *bbolt.Bucket, key []byte, m proto.Message) error {
	content, err := proto.Marshal(m)
	if err != nil {
		return err
	}
	return b.Put(key, seal(key, content))
}

func get(b *bbolt.Bucket, key []byte, m proto.Message) error { return decode(key, b.Get(key), m) }

func decode(key, value []byte, m proto.Message) error {
	content, err := unseal(key, value)
	if err != nil {
		return err
	}
	return proto.Unmarshal(content, m)
}

func putChunks(b *bbolt.Bucket, key, content []byte) error {
	i := uint32(0)
	for chunk := range slices.Chunk(seal(key, content), chunkBytes) {
		if err := b.Put(binary.BigEndian.AppendUint32(slices.Clip(key), i), chunk); err != nil {
			return err
		}
		i++
	}
	return nil
}

// getChunks returns a copy, which outlives the transaction.
func getChunks(b *bbolt.Bucket, key []byte) ([]byte, error) {
	var chunks [][]byte
	c := b.Cursor()
	for k, chunk := c.Seek(key); bytes.HasPrefix(k, key); k, chunk = c.Next() {
		chunks = append(chunks, chunk)
	}
	return unseal(key, bytes.Join(chunks, nil))
}

func deleteChunks(b *bbolt.Bucket, key []byte) error {
	for i := uint32(0); ; i++ {
		k := binary.BigEndian.AppendUint32(slices.Clip(key), i)
		if b.Get(k) == nil {
			return nil
		}
		if err := b.Delete(k); err != nil {
			return err
		}
	}
}
