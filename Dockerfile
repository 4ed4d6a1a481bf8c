FROM python:3.13-slim

WORKDIR /app
COPY requirements.txt ./
RUN pip install --no-cache-dir -r requirements.txt
COPY . ./
RUN pip install --no-cache-dir --no-deps .

USER 65534:65534
# That user has no home, and matplotlib needs a place for its list of fonts.
ENV PORT=8000 MPLCONFIGDIR=/tmp/matplotlib
EXPOSE 8000
HEALTHCHECK --start-period=20s CMD python -c "import http.client as h; c = h.HTTPConnection('127.0.0.1', $PORT); c.request('GET', '/health'); assert c.getresponse().status == 200"
CMD ["hfc", "serve", "--host", "0.0.0.0", "--no-browser"]
