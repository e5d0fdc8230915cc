"""Arrays as they are stored: a zlib stream that holds a NumPy .npy file, without pickle."""

import io
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_NUMBERS_KEPT = 1000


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
    """Arrays by name, each unpacked when it is used. Only tiny ones are kept, as a few bytes can
    unpack to megabytes."""

    def __init__(self, packed: Mapping[str, bytes]) -> None:
        self._packed = packed
        self._unpacked: dict[str, NDArray[Any]] = {}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if (array := self._unpacked.get(name)) is None:
            array = unpack_array(self._packed[name])
            if array.size <= _MOST_NUMBERS_KEPT:
                self._unpacked[name] = array
        return array

    def __iter__(self) -> Iterator[str]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)
