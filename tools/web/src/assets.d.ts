// esbuild gives these files as text.
declare module "*.asm" {
  const text: string;
  export default text;
}
declare module "*.board" {
  const text: string;
  export default text;
}
