# scripts/check-image.js follows these steps with no Docker, so they all stay within /home/node.
FROM node:24-trixie-slim AS build
USER node
RUN mkdir /home/node/app
WORKDIR /home/node/app
COPY --chown=node package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY --chown=node . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:24-trixie-slim
USER node
RUN mkdir /home/node/app /home/node/bin /home/node/data
WORKDIR /home/node/app
COPY --from=build --chown=node /home/node/app/node_modules node_modules
COPY --from=build --chown=node /home/node/app/dist dist
COPY --from=build --chown=node /home/node/app/package.json ./
RUN ln -s /home/node/app/dist/src/cli/main.js /home/node/bin/charity-graph
ENV PATH=/home/node/bin:$PATH NODE_ENV=production DATA_DIR=/home/node/data HOST=0.0.0.0 PORT=4000
VOLUME /home/node/data
EXPOSE 4000
# An upgrade migrates before it listens.
HEALTHCHECK --start-period=10m CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["charity-graph", "serve"]
