"""The service around the solvers. Its public interface is the HTTP API and the command line."""

from importlib.metadata import version

VERSION = version("hubloc")
