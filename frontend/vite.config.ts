import react from "@vitejs/plugin-react";
import { defineConfig } from "vitest/config";

const server = process.env.HAZARDTREE_URL ?? "http://127.0.0.1:8000";

export default defineConfig({
  plugins: [react()],
  build: {
    outDir: "../config/frontend",
    emptyOutDir: true,
    // The content security policy allows no fonts from data: addresses.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    rolldownOptions: {
      output: {
        codeSplitting: {
          groups: [
            { name: "start", tags: ["$initial"], priority: 1 },
            // Else each would be a request of its own. With a lower count, the charts would come along.
            { name: "common", test: /lucide-react|@mantine|src.shared.(?!charts)/, minShareCount: 5 },
          ],
        },
      },
    },
  },
  server: { proxy: { "/api": { target: server }, "/ws": { target: server, ws: true } } },
  test: { include: ["src/**/*.test.ts"], pool: "threads" },
});
