"""What the scenes with shader files need, beside the textures of the other sets."""

from typing import Iterator

from maths import WHITE, Rgba, noise, smoothstep
from picture import Picture


def billows(u: float, v: float) -> Rgba:
    """Noise that tiles."""
    return (WHITE * smoothstep(0.15, 0.85, noise(4 * u, 4 * v, 4, period=4))).rgba()


def assets() -> Iterator[tuple[str, bytes]]:
    yield "billows.png", Picture(128, 128, billows).png()
