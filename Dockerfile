# docker build -t refnet . && docker run --rm -p 127.0.0.1:8070:8070 refnet
FROM python:3.11-slim-bookworm AS build

# To leave out several GB of CUDA, set this to the index that pytorch.org gives for "CPU".
ARG TORCH_INDEX=""
ENV PIP_NO_CACHE_DIR=1 PATH=/opt/refnet/bin:$PATH
WORKDIR /source

# torch goes first and alone, so that its layer outlasts changes to the code.
COPY constraints.txt .
RUN python -m venv /opt/refnet \
    && pip install ${TORCH_INDEX:+--index-url "$TORCH_INDEX"} "$(grep '^torch==' constraints.txt)"
COPY . .
RUN pip install --constraint constraints.txt ".[serve,parquet]"


FROM python:3.11-slim-bookworm

# Tesseract's languages, for scans.
ARG OCR_LANGUAGES="eng deu fra ita spa"
RUN apt-get update \
    && apt-get install --yes --no-install-recommends tesseract-ocr \
        $(printf 'tesseract-ocr-%s ' $OCR_LANGUAGES) \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 refnet
COPY --from=build /opt/refnet /opt/refnet
ENV PATH=/opt/refnet/bin:$PATH

USER 10001
WORKDIR /home/refnet
EXPOSE 8070
HEALTHCHECK --start-period=60s CMD ["python", "-c", \
    "from urllib.request import urlopen; urlopen('http://127.0.0.1:8070/v1/health', timeout=5)"]
ENTRYPOINT ["refnet", "serve", "--host", "0.0.0.0"]
