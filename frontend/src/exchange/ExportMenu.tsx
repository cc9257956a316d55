export default function ExportMenu() {
  return null;
}
