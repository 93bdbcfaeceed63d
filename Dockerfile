FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
# Without scripts, since `prepare` builds and the source is not here yet.
RUN npm ci --ignore-scripts
COPY tsconfig.json ./
COPY scripts scripts
COPY src src
RUN npm run build && npm prune --omit=dev --ignore-scripts && rm -rf node_modules/.cache

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json ./
COPY examples examples
# The embedded database lives here, if there is no DATABASE_URL.
RUN install -d -o node -g node /data
ENV NODE_ENV=production TARPIT_DATA_DIR=/data TARPIT_MONITOR_PORT=17274
# With this, glibc gives the memory of a large program back to the system.
ENV MALLOC_MMAP_THRESHOLD_=131072
USER node
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.TARPIT_MONITOR_PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/dist/cli.js"]
