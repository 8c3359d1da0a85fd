declare module 'basket/Basket' {
  export default function Basket(): import('react').ReactNode;
}
