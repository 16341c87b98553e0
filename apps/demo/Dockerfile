# Build from the root of the repository: docker build -f apps/demo/Dockerfile .
FROM node:22-slim
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts && npm run build

USER node
ENV XSCAN_APP=apps/demo/src/tasks/app.ts
EXPOSE 8000
ENTRYPOINT ["node", "packages/cli/bin/x-scan.js"]
CMD ["serve", "--transport", "streamable-http", "--host", "0.0.0.0"]
