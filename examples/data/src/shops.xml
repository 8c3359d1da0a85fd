<shops>
  <shop id="01">Harbour</shop>
</shops>
