FROM python:3.12-slim

ENV PYTHONUNBUFFERED=1 NUMBA_CACHE_DIR=/var/cache/hubloc HUBLOC_REQUIRE_KEY=true

COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && useradd --create-home hubloc \
    && install --directory --owner hubloc /var/cache/hubloc

USER hubloc
WORKDIR /home/hubloc

# Compiles every kernel into the image. On another kind of processor they compile again when needed.
RUN python -m solvers.kernel_compiling

EXPOSE 8000
ENTRYPOINT ["hubloc"]
CMD ["serve", "--host", "0.0.0.0"]
