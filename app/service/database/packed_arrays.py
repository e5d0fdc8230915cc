"""Arrays as they are stored: a zlib stream that holds a NumPy .npy file, without pickle."""

import io
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray


def pack_array(array: NDArray[Any]) -> bytes:
    file = io.BytesIO()
    np.save(file, array, allow_pickle=False)
    return zlib.compress(file.getbuffer(), level=1)


def unpack_array(packed: bytes) -> NDArray[Any]:
    array: NDArray[Any] = np.load(io.BytesIO(zlib.decompress(packed)), allow_pickle=False)
    return array


def pack_arrays(arrays: Mapping[str, Any]) -> bytes:
    """Several by name, as an .npz file in the zlib stream."""
    file = io.BytesIO()
    np.savez(file, **arrays)
    return zlib.compress(file.getbuffer(), level=1)


def unpack_arrays(packed: bytes) -> dict[str, NDArray[Any]]:
    return dict(np.load(io.BytesIO(zlib.decompress(packed)), allow_pickle=False))


class StoredArrays(Mapping[str, NDArray[Any]]):
    """Arrays by name. A page of routes needs few of a job's thousands, so each waits until used."""

    def __init__(self, packed: Mapping[str, bytes]) -> None:
        self._packed = packed
        self._unpacked: dict[str, NDArray[Any]] = {}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._unpacked:
            self._unpacked[name] = unpack_array(self._packed[name])
        return self._unpacked[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)
