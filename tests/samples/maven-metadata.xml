<metadata>
  <versioning>
    <snapshot><timestamp>20260101.120000</timestamp><buildNumber>3</buildNumber></snapshot>
    <versions><version>1</version><version>2-SNAPSHOT</version></versions>
  </versioning>
</metadata>
