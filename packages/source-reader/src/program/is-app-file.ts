/** Whether a file is the app's own, and not an installed package's. Linked workspace packages are the app's. */
export function isAppFile(file: string): boolean {
  return !/[\\/]node_modules[\\/]/.test(file);
}
