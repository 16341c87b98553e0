/** Whether a route's path lies at or below a mount path. A parameter of the mount stands for any segment. */
export function isUnder(path: string, mount: string): boolean {
  const segments = segmentsOf(path);
  return segmentsOf(mount).every((segment, index) => segment === segments[index] || /^[:*]/.test(segment));
}

function segmentsOf(path: string): string[] {
  return path.toLowerCase().replace(/[{}]/g, '').split('/').filter(Boolean);
}
