"""Decodes the PNGs that Plumbline writes, with none of Plumbline's code."""

import struct
import zlib
from dataclasses import dataclass

SIGNATURE = b"\x89PNG\r\n\x1a\n"
CHANNELS = 4
NONE, SUB, UP, AVERAGE, PAETH = range(5)


@dataclass
class Picture:
    width: int
    height: int
    rgba: bytes
    texts: dict[str, str]


def paeth(left: int, above: int, corner: int) -> int:
    estimate = left + above - corner
    return min((left, above, corner), key=lambda neighbour: abs(estimate - neighbour))


def add_rows(row: bytes, above: bytes) -> bytes:
    """Adds each pair of bytes modulo 256. One long integer is far quicker than a loop."""
    a, b = int.from_bytes(row), int.from_bytes(above)
    low_bits = int.from_bytes(b"\x7f" * len(row))
    return (((a & low_bits) + (b & low_bits)) ^ ((a ^ b) & ~low_bits)).to_bytes(len(row))


def unfilter(kind: int, row: bytes, above: bytes) -> bytes:
    if kind == NONE:
        return row
    if kind == UP:
        return add_rows(row, above)
    result = bytearray(CHANNELS)
    for value, up, corner in zip(row, above, bytes(CHANNELS) + above):
        left = result[-CHANNELS]
        guesses = {SUB: left, AVERAGE: (left + up) // 2, PAETH: paeth(left, up, corner)}
        result.append((value + guesses[kind]) % 256)
    return bytes(result[CHANNELS:])


def read_chunks(data: bytes) -> list[tuple[bytes, bytes]]:
    chunks = []
    place = len(SIGNATURE)
    while place < len(data):
        length, name = struct.unpack_from(">I4s", data, place)
        chunks.append((name, data[place + 8:place + 8 + length]))
        place += length + 12
    return chunks


def decode(data: bytes) -> Picture:
    if not data.startswith(SIGNATURE):
        raise ValueError("not a PNG")
    chunks = read_chunks(data)
    width, height, depth, color_type, _, _, interlaced = struct.unpack(">II5B", chunks[0][1])
    if (depth, color_type, interlaced) != (8, 6, 0):
        raise ValueError("the PNG is not plain RGBA8")

    filtered = zlib.decompress(b"".join(body for name, body in chunks if name == b"IDAT"))
    stride = 1 + CHANNELS * width
    rows = [bytes(CHANNELS * width)]
    for start in range(0, stride * height, stride):
        rows.append(unfilter(filtered[start], filtered[start + 1:start + stride], rows[-1]))
    texts = (body.decode("latin-1").partition("\0") for name, body in chunks if name == b"tEXt")
    return Picture(width, height, b"".join(rows[1:]), {key: text for key, _, text in texts})
