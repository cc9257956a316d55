FROM python:3.12-slim AS build
# Node.js, which builds the browser application, needs this library.
RUN apt-get update && apt-get install -y --no-install-recommends libatomic1 && rm -rf /var/lib/apt/lists/*
RUN python -m venv /opt/hazardtree
COPY . /source
RUN /opt/hazardtree/bin/pip install --no-cache-dir --constraint /source/requirements.txt /source

FROM python:3.12-slim
# Reports bring their own Latin, Greek and Cyrillic letters, and take other scripts from the system.
RUN apt-get update && apt-get install -y --no-install-recommends fonts-noto-cjk && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 10001 --create-home hazardtree && install -d -m 700 -o hazardtree /data /kernels
COPY --from=build /opt/hazardtree /opt/hazardtree
ENV PATH=/opt/hazardtree/bin:$PATH \
    DJANGO_SETTINGS_MODULE=config.settings \
    HAZARDTREE_DATA_DIR=/data \
    NUMBA_CACHE_DIR=/kernels
USER 10001
WORKDIR /data
RUN python -c "from hazardtree.methods.warm_up import warm_up; warm_up()"
VOLUME /data
EXPOSE 8000
CMD ["hazardtree", "serve", "--host", "0.0.0.0"]
